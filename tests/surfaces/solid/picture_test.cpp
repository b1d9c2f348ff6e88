// Names and units in the files, glTF, the PNG and the web page.

#include "read_back.hpp"

#include <canal/io/files.hpp>

#include "support/program.hpp"
#include "support/test.hpp"

#include <png.h>
#include <unistd.h>

#include <cstring>

using namespace canal;
using namespace canal::test;

namespace {

const std::string hostile =
    "it's','</script><img src=x onerror=\"document.body.remove()\">\\ \u00e9\n#9=A('');";

Shape rod(const std::string& name) { return shape(Tube::parse("4t, 0, 0", "1"), {.name = name}); }

struct Picture {
  explicit Picture(const std::string& path) {
    image.version = PNG_IMAGE_VERSION;
    REQUIRE(png_image_begin_read_from_file(&image, path.c_str()));
    image.format = PNG_FORMAT_RGB;
    pixels.resize(image.width * image.height);
    REQUIRE(png_image_finish_read(&image, nullptr, pixels.data(), 0, nullptr));
  }
  long count(const Color& color) const { return std::ranges::count(pixels, color); }

  png_image image{};
  std::vector<Color> pixels;
};

/// A ball with a green line and a red marker at its centre, where the line cannot be seen.
Scene ball() {
  Scene scene =
      to_scene(shape(Tube::parse("t/1000000, 0, 0", "1"), {.caps = Cap::round, .name = hostile}).solids);
  scene.title = hostile;
  scene.layers.push_back({"hidden", {{{-0.5, 0, 0}, {0.5, 0, 0}}}, {0, 255, 0}, 4});
  scene.markers.push_back({hostile, {0, 0, 0}, Vector{0, 0, 0.3}, {255, 0, 0}});
  return scene;
}

}  // namespace

TEST_CASE("STEP and IGES keep units, and names stay text") {
  const Scratch scratch;
  for (const Unit& unit : {Unit{"inch", 25.4}, Unit{"m", 1000}, Unit{"um", 0.001}, Unit{"yard", 914.4}}) {
    for (const char* name : {"rod.step", "rod.iges"}) {
      CAPTURE(unit.name + " " + name);
      write(scratch.path(name), rod(hostile), {.unit = unit});
      const CadModel model = read_cad(scratch.path(name));
      CHECK((model.valid && model.solids == 1));
      CHECK(std::abs(model.volume / (4 * pi * std::pow(unit.millimetres, 3)) - 1) < 1e-6);
    }
  }
  const std::string step = read_bytes(scratch.path("rod.step"));
  CHECK_CONTAINS(step, R"(MANIFOLD_SOLID_BREP('it''s\X2\0027\X0\,''</script>)");
  CHECK_CONTAINS(step, R"(>\\ \X2\00E9\X0\\X2\000A\X0\#9=A()");
  CHECK_CONTAINS(step, "0.70710678118654");

  write(scratch.path("rod.iges"), rod("left rail"));
  const std::string iges = read_bytes(scratch.path("rod.iges"));
  CHECK_CONTAINS(iges, "406,1,9Hleft rail;");
  for (std::size_t i = 0; i < iges.size(); i += 81) REQUIRE(iges.find('\n', i) == i + 80);
}

TEST_CASE("glTF holds the mesh, in metres") {
  const Scratch scratch;
  const Shape far = shape(Tube::parse("1000000 + 4t, 0, 0", "1"), {.name = hostile});
  for (const char* name : {"rod.glb", "rod.gltf"}) write(scratch.path(name), far, {.unit = Unit{"cm", 10}});
  const std::string glb = read_bytes(scratch.path("rod.glb"));
  std::array<std::uint32_t, 5> head{};
  std::memcpy(head.data(), glb.data(), sizeof head);
  REQUIRE(head == std::array<std::uint32_t, 5>{0x46546c67, 2, static_cast<std::uint32_t>(glb.size()), head[3],
                                               0x4e4f534a});
  const auto json = detail::Json::parse(glb.substr(20, head[3]));
  const auto& node = json.at("nodes").element(0);
  CHECK(node.at("name").text() == hostile);
  CHECK(node.at("scale").element(0).real() == q("0.01"));
  CHECK(to_double(node.at("translation").element(0).real()) == doctest::Approx(10000.02).epsilon(1e-12));

  const auto load = [&](std::size_t view, auto item) {
    const auto& place = json.at("bufferViews").element(view);
    std::vector<decltype(item)> items(place.at("byteLength").integer() / sizeof item);
    std::memcpy(items.data(), &glb.at(28 + head[3] + place.at("byteOffset").integer()),
                items.size() * sizeof item);
    return items;
  };
  Mesh mesh{.triangles = load(2, std::array<std::uint32_t, 3>{})};
  for (const auto& [x, y, z] : load(0, std::array<float, 3>{})) mesh.vertices.push_back({x, y, z});
  CHECK(volume(mesh) == doctest::Approx(4 * pi).epsilon(0.01));
  const auto normals = load(1, std::array<float, 3>{});
  for (std::size_t i = 0; i < normals.size(); ++i) {
    const Vector n{normals[i][0], normals[i][1], normals[i][2]}, &p = mesh.vertices.at(i);
    REQUIRE(std::min(length(n - Vector{0, p.y, p.z}), length(n - Vector{p.x / 2, 0, 0})) < 0.02);
  }

  const std::string uri =
      detail::Json::parse(read_text(scratch.path("rod.gltf"))).at("buffers").element(0).at("uri").text();
  CHECK(run({"base64", "-d", scratch.write("buffer", uri.substr(uri.find(',') + 1))}).out ==
        glb.substr(28 + head[3]));
}

TEST_CASE("a PNG shades the mesh, hides what is behind it, and shows markers") {
  const Scratch scratch;
  Scene scene = ball();
  write(scratch.path("ball.png"), scene, {.pixels = {400, 300}});
  Picture picture(scratch.path("ball.png"));
  CHECK(400 * 300 - picture.count({255, 255, 255}) == doctest::Approx(pi * 138 * 138).epsilon(0.03));
  CHECK(picture.count({0, 255, 0}) == 0);
  CHECK(picture.count({255, 0, 0}) > 100);
  std::ranges::sort(picture.pixels);
  CHECK(std::unique(picture.pixels.begin(), picture.pixels.end()) - picture.pixels.begin() > 200);

  scene = {.layers = {scene.layers.back()}};
  write(scratch.path("line.png"), scene, {.pixels = {400, 300}});
  CHECK(Picture(scratch.path("line.png")).count({0, 255, 0}) == doctest::Approx(3.5 * 368).epsilon(0.2));
  CHECK_REFUSED(write(scratch.path("line.png"), scene, {.pixels = {0, 300}}), "pixels");
  scene.markers.push_back({"", {NAN, 0, 0}});
  CHECK_REFUSED(write(scratch.path("line.png"), scene), "not finite");
}

TEST_CASE("the web page draws and orbits in Chromium") {
  const Scratch scratch;
  write(scratch.path("ball.html"), ball());
  std::string page = read_text(scratch.path("ball.html"));
  CHECK(page.find("http:") == std::string::npos);
  CHECK(page.find("https:") == std::string::npos);
  // A script at the end of the page plays the user, and counts pixels after each step.
  page.insert(page.rfind("</body>"), R"(<script>
    const counts = {};
    function look(step) {
      const bytes = new Uint8Array(4 * canvas.width * canvas.height), words = new Uint32Array(bytes.buffer);
      gl.readPixels(0, 0, canvas.width, canvas.height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
      const count = word => words.filter(other => other == word).length;
      counts[step] = {covered: words.length - count(0xffffffff), red: count(0xff0000ff), green: count(0xff00ff00),
                      size: Math.min(canvas.width, canvas.height)};
    }
    const send = (type, init, Kind = PointerEvent) => canvas.dispatchEvent(new Kind(type, {bubbles: true, ...init}));
    draw(); look("start");
    send("pointerdown", {clientY: 0}); send("pointermove", {clientY: 300}); send("pointerup"); look("orbited");
    send("wheel", {deltaY: 500 * Math.log(2)}, WheelEvent); look("zoomed");
    $("input").click(); look("unveiled");
    Object.assign(counts, {title: $("h1").textContent, label: $("#markers li").textContent, images: document.images.length});
    document.body.textContent = "@" + JSON.stringify(counts).replace(/[<>]/g, c => "\\u00" + c.charCodeAt(0).toString(16)) + "@";
  </script>)");
  std::vector<std::string> words{"timeout",
                                 "120",
                                 "chromium",
                                 "--headless",
                                 "--disable-background-networking",
                                 "--disable-component-update",
                                 "--no-first-run",
                                 "--use-angle=swiftshader",
                                 "--enable-unsafe-swiftshader",
                                 "--window-size=600,500",
                                 "--user-data-dir=" + scratch.path("profile"),
                                 "--dump-dom",
                                 "file://" + scratch.write("driven.html", page)};
  if (geteuid() == 0) words.emplace_back("--no-sandbox");  // Chromium does not start as root without it
  const Outcome outcome = run(words);
  REQUIRE_MESSAGE(outcome.status == 0, "Chromium is needed: scripts/install-packages test\n", outcome.err);
  const std::size_t start = outcome.out.find("@{") + 1;
  REQUIRE_MESSAGE(start > 0, "the page did not run\n", outcome.err);
  const auto seen = detail::Json::parse(outcome.out.substr(start, outcome.out.rfind('@') - start));
  const auto count = [&](const char* step, const char* what) { return seen.at(step).at(what).integer(); };
  CHECK(count("start", "covered") ==
        doctest::Approx(pi / 12 * std::pow(count("start", "size"), 2)).epsilon(0.05));
  CHECK(count("orbited", "red") > 30);
  CHECK(count("orbited", "red") < 0.6 * count("start", "red"));  // from above, the marker's ends coincide
  CHECK(count("zoomed", "covered") == doctest::Approx(count("start", "covered") / 4.0).epsilon(0.05));
  CHECK(count("zoomed", "green") == 0);
  CHECK(count("unveiled", "green") > 20);
  CHECK(seen.at("title").text() == hostile);
  CHECK(seen.at("label").text() == hostile);
  CHECK(seen.at("images").integer() == 0);
}
