#include "support/program.hpp"
#include "support/test.hpp"

#include <canal/io/files.hpp>

namespace canal::test {
namespace {

TEST_CASE("files are written together or not at all") {
  const Scratch scratch;
  const std::string old = scratch.write("old.txt", "kept");
  {
    OutputFiles files;
    files.add(old) << "lost";
    files.add(scratch.path("new.txt")) << "lost";
    CHECK_REFUSED(files.add(scratch.path("missing/file.txt")), "directory does not exist");
  }
  CHECK(read_bytes(old) == "kept");
  CHECK(scratch.names() == std::vector<std::string>{"old.txt"});

  std::filesystem::create_symlink(old, scratch.path("link.txt"));
  OutputFiles files;
  files.add(scratch.path("link.txt")) << "new";
  files.commit();
  CHECK(read_bytes(old) == "new");
  CHECK(std::filesystem::is_symlink(scratch.path("link.txt")));
}

TEST_CASE("what cannot be read or written is refused with the cause") {
  const Scratch scratch;
  CHECK_REFUSED(read_bytes(scratch.path("absent")), "No such file");
  CHECK_REFUSED(read_bytes(scratch.path("")), "directory");
  CHECK_REFUSED(OutputFiles::require_writable(scratch.path("")), "not a regular file");
  std::filesystem::resize_file(scratch.write("sparse", ""), 1L << 31);
  CHECK_REFUSED(read_bytes(scratch.path("sparse")), "larger than the limit");
}

}  // namespace
}  // namespace canal::test
