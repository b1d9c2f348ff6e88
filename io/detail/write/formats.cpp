#include <canal/io/detail/write/formats.hpp>

#include <canal/io/detail/encoding.hpp>
#include <canal/surfaces/solid/detail/quilt.hpp>

#include <charconv>
#include <ostream>

namespace canal::detail {

void append_real(std::string& text, double x) {
  char digits[32];
  const std::string_view all(digits, std::to_chars(digits, digits + 32, x, std::chars_format::general, 17).ptr);
  const std::size_t exponent = all.find('e');
  text += all.substr(0, exponent);
  if (all.find('.') == std::string_view::npos) text += '.';
  if (exponent != std::string_view::npos) text.append("E").append(all.substr(exponent + 1));
}

std::string base64(const std::string& bytes) {
  constexpr std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t i = 0; i < bytes.size(); i += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - i);
    std::uint32_t group = 0;
    for (std::size_t k = 0; k < count; ++k) group |= static_cast<std::uint8_t>(bytes[i + k]) << (16 - 8 * k);
    for (std::size_t k = 0; k < 4; ++k) text += k <= count ? alphabet[group >> (18 - 6 * k) & 63] : '=';
  }
  return text;
}

std::u32string code_points(const std::string& name) {
  std::u32string points;
  for (const unsigned char byte : as_utf8(name)) {
    const int ones = std::countl_one(byte);
    if (ones == 1) {
      points.back() = points.back() << 6 | (byte & 63);
    } else {
      points.push_back(byte & (127 >> ones));
    }
  }
  return points;
}

void spill(std::ostream& out, std::string& text, std::size_t enough) {
  if (text.size() < enough) return;
  out << text;
  text.clear();
}

void Box::add(const Vec3<double>& p) {
  for (int axis = 0; axis < 3; ++axis) {
    low[axis] = std::min(low[axis], p[axis]);
    high[axis] = std::max(high[axis], p[axis]);
  }
}

double Box::largest_coordinate() const { return std::max({-low.x, -low.y, -low.z, high.x, high.y, high.z}); }

Box box_of(const std::vector<Solid>& solids) {
  Box box;
  for (const Solid& solid : solids) {
    const Boundary& boundary = solid.boundary();
    const auto add = [&](const NurbsSurface& net) {
      for (const Vector& p : net.points) box.add(p);
    };
    for (const Shell& shell : boundary.shells) {
      for (const Band& band : shell.bands) add(band.net);
    }
    if (boundary.quilt) {
      for (const Quilt::Face& face : boundary.quilt->faces) add(face.net);
    }
    if (const auto& hub = boundary.hub) {
      for (const double r : {-hub->radius, hub->radius}) box.add(hub->centre + Vector{r, r, r});
    }
  }
  return box;
}

double resolution(const Box& box) {
  return std::max(1e-7 * std::min(1.0, box.diagonal()), 1e-13 * box.largest_coordinate());
}

}  // namespace canal::detail
