#include <canal/io/detail/readers/cad.hpp>

#include <canal/core/error.hpp>
#include <canal/io/detail/encoding.hpp>
#include <canal/io/detail/json.hpp>
#include <canal/io/detail/readers/text.hpp>
#include <canal/surfaces/curves/detail/conic_arcs.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstring>

namespace canal::detail {
namespace {

namespace fs = std::filesystem;

/// Beside the running program, in its libexec, where the library was to be installed, or where it was built.
/// Anyone may have made a folder at that last path since, so a program there must be the user's own.
fs::path find_bridge() {
  if (const char* chosen = std::getenv("CANAL_OCCT")) return chosen;
  std::error_code ignored;
  const fs::path folder = fs::read_symlink("/proc/self/exe", ignored).parent_path();
  for (const fs::path& place : {folder, folder / "../libexec/canal", fs::path(CANAL_LIBEXEC_DIR)}) {
    if (place.is_absolute() && fs::exists(place / "canal-occt", ignored)) return place / "canal-occt";
  }
  const char* built = CANAL_BUILD_DIR "/canal-occt";
  if (struct stat file{}; lstat(built, &file) == 0 && S_ISREG(file.st_mode) && file.st_uid == geteuid())
    return built;
  throw InputError(
      "STEP and IGES are read by the program canal-occt, which is not beside this one; install Open CASCADE "
      "and build again, as scripts/build does");
}

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

/// A running program whose output can be read. It is stopped if it outlives this.
class Child {
 public:
  Child(std::vector<std::string> words, int input) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) throw Error(std::string("cannot make a pipe: ") + std::strerror(errno));
    output_.reset(fdopen(ends[0], "r"));
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    std::vector<char*> argv(words.size() + 1);
    std::ranges::transform(words, argv.begin(), [](std::string& word) { return word.data(); });
    const int failure = posix_spawn(&id_, argv[0], &actions, nullptr, argv.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    if (failure != 0) throw InputError("cannot run " + words[0] + ": " + std::strerror(failure));
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    if (!ended_) kill(id_, SIGKILL);
    while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) continue;
  }

  std::string output(const Budget& budget) {
    std::string text;
    for (char buffer[1 << 16]; !ended_;) {
      budget.check();
      pollfd ready{fileno(output_.get()), POLLIN, 0};
      if (poll(&ready, 1, 50) <= 0) continue;
      const ssize_t count = ::read(ready.fd, buffer, sizeof buffer);
      if (count > 0) text.append(buffer, count);
      ended_ = count == 0;
    }
    return text;
  }

 private:
  pid_t id_ = 0;
  File output_{nullptr, std::fclose};
  bool ended_ = false;
};

/// IGES counts its 80 columns in bytes. A line that decoding has widened goes back to Latin-1.
std::string in_columns(std::string_view text) {
  std::string result;
  for (std::string_view line : split_lines(text)) {
    line = line.substr(0, line.find_last_not_of(" \t") + 1);
    for (std::size_t i = 0; i < line.size(); ++i) {
      const unsigned char byte = line[i];
      if (byte < 0x80 || line.size() <= 80) {
        result += line[i];
      } else if (byte >= 0xc0) {
        result += byte < 0xc4 ? static_cast<char>(byte << 6 | (line[i + 1] & 0x3f)) : '?';
      }
    }
    if (!line.empty()) result += '\n';
  }
  return result;
}

double real(const Json& number) { return to_double(number.rational()); }

Vec3<double> vector_of(const Json& json) {
  return {real(json.element(0)), real(json.element(1)), real(json.element(2))};
}

/// Turns millimetres back into the file's unit. The last digits are noise of that conversion, and are dropped.
struct Lengths {
  double unit, size;

  Algebraic operator()(double x) const { return decimal_near(x / unit, size / unit, 14); }
  Point point(const Json& json) const { return vector_of(json).map(*this); }
};

NurbsCurve to_curve(const Json& json, const Lengths& lengths) {
  if (const Json* centre = json.find("centre")) {
    const Placement frame = Placement::frame(vector_of(json.at("normal")), vector_of(json.at("towards")));
    return elliptic_arc(lengths.point(*centre), lengths(real(json.at("major"))) * frame.x,
                        lengths(real(json.at("minor"))) * frame.y, real(json.at("start")),
                        real(json.at("sweep")));
  }
  NurbsCurve curve{json.at("degree").integer()};
  for (const Json& knot : json.at("knots").elements()) curve.knots.push_back(knot.rational());
  for (const Json& point : json.at("points").elements()) curve.points.push_back(lengths.point(point));
  for (const Json& weight : json.at("weights").elements()) curve.weights.push_back(weight.real());
  return curve;
}

}  // namespace

void read_cad_description(std::string_view text, Sketch& sketch) {
  const Json json = Json::parse(as_utf8(std::string(text)));
  if (const Json* error = json.find("error")) throw InputError(error->text());
  Drawing& report = sketch.report;
  if (const std::string& unit = json.at("unit").text(); !unit.empty())
    report.unit = unit_named(lower_case(unit)).value_or(Unit{"mm"});
  for (const Json& note : json.at("notes").elements()) report.notes.push_back(note.text());
  for (const Json& kind : json.at("skipped").elements()) ++report.skipped[kind.text()];
  for (const Json& failure : json.at("failures").elements()) report.failures.push_back(failure.text());
  const Lengths lengths{report.unit ? report.unit->millimetres : 1, real(json.at("size"))};
  std::size_t number = 0;
  for (const Json& curve : json.at("curves").elements()) {
    const std::string& name = curve.at("name").text();
    ++number;
    if (!sketch.wants({name, curve.at("layer").text()})) continue;
    sketch.attempt(fmt::format("edge {}{}", number, name.empty() ? "" : " " + quoted_text(name)), [&] {
      sketch.add(name, {to_curve(curve, lengths)});
      if (const Json* error = curve.find("fit_error"))
        sketch.strokes.back().fit_error = real(*error) / lengths.unit;
    });
  }
}

void read_cad(const std::string& format, std::string text, Sketch& sketch) {
  if (format == "iges") text = in_columns(text);
  const File input(std::tmpfile(), std::fclose);
  if (!input || std::fwrite(text.data(), 1, text.size(), input.get()) != text.size() ||
      std::fseek(input.get(), 0, SEEK_SET) != 0) {
    throw Error("cannot write a temporary file");
  }
  Child bridge({find_bridge(), format, fmt::format("{}", sketch.options.fit_tolerance.value_or(0))},
               fileno(input.get()));
  const std::string description = bridge.output(sketch.options.budget);
  if (!description.ends_with("}\n"))
    throw InputError("Open CASCADE failed on the file, or could not be started");
  read_cad_description(description, sketch);
}

}  // namespace canal::detail
