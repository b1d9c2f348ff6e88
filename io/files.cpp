#include <canal/io/files.hpp>

#include <canal/core/error.hpp>
#include <canal/core/limits.hpp>
#include <canal/io/detail/encoding.hpp>
#include <canal/io/detail/staging.hpp>

#include <unistd.h>

#include <atomic>
#include <cstring>
#include <fstream>

namespace canal {

namespace fs = std::filesystem;

namespace {

InputError failure(const std::string& verb, const fs::path& path,
                   const std::string& cause = std::strerror(errno)) {
  return InputError{"cannot " + verb + " '" + path.string() + "': " + cause};
}

/// The file behind any symbolic links, so that writing keeps the links.
fs::path resolved(const fs::path& path) {
  std::error_code error;
  fs::path target = fs::weakly_canonical(fs::absolute(path, error), error);
  if (error) throw failure("write", path, error.message());
  return target;
}

}  // namespace

std::string read_bytes(const fs::path& path) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) throw failure("read", path, "it is a directory");
  std::ifstream in(path, std::ios::binary);
  if (!in) throw failure("read", path);
  const auto require_size = [&](std::uintmax_t size) {
    if (size <= static_cast<std::uintmax_t>(limits::file_bytes)) return;
    throw failure("read", path,
                  "it is larger than the limit of " + std::to_string(limits::file_bytes >> 20) + " MiB");
  };
  const std::uintmax_t expected = fs::is_regular_file(path, ignored) ? fs::file_size(path, ignored) : 0;
  require_size(expected);
  std::string bytes;
  bytes.reserve(expected);
  for (char block[1 << 16]; in.read(block, sizeof block) || in.gcount() > 0;) {
    require_size(bytes.size() + in.gcount());  // a pipe has no size in advance
    bytes.append(block, in.gcount());
  }
  if (in.bad()) throw failure("read", path);
  return bytes;
}

std::string read_text(const fs::path& path) { return detail::decode_text(read_bytes(path)); }

std::string extension_of(const fs::path& path) {
  std::string extension = path.extension().string();
  for (char& c : extension) c = c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
  return extension;
}

void (*detail::before_staging)(const fs::path&) = nullptr;

struct OutputFiles::Staged {
  fs::path target, temporary;
  std::ofstream stream;
};

OutputFiles::OutputFiles() = default;

OutputFiles::~OutputFiles() {
  std::error_code ignored;
  for (const auto& file : files_) fs::remove(file->temporary, ignored);
}

void OutputFiles::require_writable(const fs::path& path) {
  const fs::path target = resolved(path);
  std::error_code ignored;
  if (fs::exists(target, ignored)) {
    if (!fs::is_regular_file(target, ignored)) throw failure("write", path, "it is not a regular file");
    if (access(target.c_str(), W_OK) != 0) throw failure("write", path);
  }
  if (!fs::is_directory(target.parent_path(), ignored))
    throw failure("write", path, "its directory does not exist");
  if (access(target.parent_path().c_str(), W_OK) != 0) throw failure("write", path);
}

std::ostream& OutputFiles::add(const fs::path& path) {
  static std::atomic<long> serial = 0;
  require_writable(path);
  Staged& file = *files_.emplace_back(std::make_unique<Staged>());
  file.target = resolved(path);
  file.temporary =
      file.target.parent_path() / (".canal-" + std::to_string(getpid()) + "-" + std::to_string(serial++));
  if (detail::before_staging) detail::before_staging(file.temporary);
  file.stream.imbue(std::locale::classic());
  file.stream.open(file.temporary, std::ios::binary);
  if (!file.stream) throw failure("write", path);
  return file.stream;
}

void OutputFiles::commit() {
  for (const auto& file : files_) {
    file->stream.close();
    if (!file->stream) throw failure("write", file->target);
  }
  for (const auto& file : files_) {
    std::error_code error;
    if (const auto old = fs::status(file->target, error); fs::exists(old)) {
      fs::permissions(file->temporary, old.permissions(), error);
    }
    fs::rename(file->temporary, file->target, error);
    if (error) throw failure("write", file->target, error.message());
  }
  files_.clear();
}

}  // namespace canal
