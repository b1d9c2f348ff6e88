#pragma once

#include <filesystem>
#include <iosfwd>
#include <memory>
#include <string>
#include <vector>

namespace canal {

/// The bytes of a file. Throws InputError if it cannot be read or is larger than limits::file_bytes.
std::string read_bytes(const std::filesystem::path& path);

/// A text file as UTF-8 with \n line ends, whether it was saved as UTF-8, UTF-16, UTF-32 or Latin-1, with or
/// without a byte-order mark.
std::string read_text(const std::filesystem::path& path);

/// The extension in lower case, with its dot.
std::string extension_of(const std::filesystem::path& path);

/// Files that are written together or not at all. Until commit(), whatever was at their paths is untouched.
class OutputFiles {
 public:
  OutputFiles();
  OutputFiles(const OutputFiles&) = delete;
  OutputFiles& operator=(const OutputFiles&) = delete;
  /// Discards what was not committed.
  ~OutputFiles();

  /// Throws InputError if no file can be written at `path`. Use it to fail before long work.
  static void require_writable(const std::filesystem::path& path);

  /// The stream for a new file.
  std::ostream& add(const std::filesystem::path& path);
  /// Puts all the files in place. Throws InputError if one could not be written in full.
  void commit();

 private:
  struct Staged;
  std::vector<std::unique_ptr<Staged>> files_;
};

}  // namespace canal
