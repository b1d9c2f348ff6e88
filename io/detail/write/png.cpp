// A parallel projection with a depth buffer, drawn at twice the size and averaged.

#include <canal/io/detail/write/shading.hpp>

#include <canal/core/error.hpp>

#include <png.h>

#include <ostream>

namespace canal::detail {
namespace {

using Vector = Vec3<double>;

constexpr int samples = 2;

/// The colour of a surface with this normal, in the axes of the view. Its back is tinted with sand.
Color lit(const Color& color, Vector normal, bool is_back) {
  static const Vector light = normalized(Vector{-0.35, 0.55, 0.75}), half = normalized(light + Vector{0, 0, 1});
  normal = normalized(is_back ? -normal : normal);
  const double diffuse = 0.33 + 0.52 * std::max(0.0, dot(normal, light)) + 0.2 * std::abs(normal.z);
  const double shine = 55 * std::pow(std::max(0.0, dot(normal, half)), 40);
  Color result;
  constexpr Color sand{240, 220, 185};
  for (int i = 0; i < 3; ++i) {
    result[i] = std::min(255.0, (is_back ? 0.3 * color[i] + 0.7 * sand[i] : color[i]) * diffuse + shine);
  }
  return result;
}

class Canvas {
 public:
  Canvas(const Scene& scene, const std::array<int, 2>& pixels)
      : view_(view_of(scene)),
        axes_(view_.axes()),
        width_(samples * pixels[0]),
        height_(samples * pixels[1]),
        colors_(width_ * height_, {255, 255, 255}),
        depths_(width_ * height_, -INFINITY),
        slack_(width_ * height_, 0) {
    Box box;
    for_each_point(scene, [&](const Vector& p) { box.add(turned(view_.local(p))); });
    middle_ = box.centre();
    scale_ = 0.92 / std::max({(box.high.x - box.low.x) / width_, (box.high.y - box.low.y) / height_, 1e-6});
  }

  void draw(const ShadedMesh& shaded, const Color& color) {
    for (const auto& triangle : shaded.mesh.triangles) {
      std::array<Vector, 3> p, normals;
      for (int i = 0; i < 3; ++i) {
        p[i] = projected(shaded.mesh.vertices[triangle[i]]);
        normals[i] = turned(shaded.normals[triangle[i]]);
      }
      const Vector plane = cross(p[1] - p[0], p[2] - p[0]);
      if (plane.z == 0) continue;
      const double slope = std::min(8.0, std::hypot(plane.x, plane.y) / std::abs(plane.z));
      for_each_sample(p, 0, [&](int x, int y, std::size_t i) {
        const auto weight = [&](const Vector& a, const Vector& b) {
          return ((a.x - x) * (b.y - y) - (a.y - y) * (b.x - x)) / plane.z;
        };
        const Vector w{weight(p[1], p[2]), weight(p[2], p[0]), weight(p[0], p[1])};
        const double depth = w.x * p[0].z + w.y * p[1].z + w.z * p[2].z;
        if (std::min({w.x, w.y, w.z}) < 0 || depth <= depths_[i]) return;
        depths_[i] = depth;
        slack_[i] = samples * (1 + slope);
        colors_[i] = lit(color, w.x * normals[0] + w.y * normals[1] + w.z * normals[2], plane.z > 0);
      });
    }
  }

  /// With round ends. Where a mesh hides it, it is left out unless it shows through.
  void draw(const Vector& from, const Vector& to, const Color& color, double width, bool shows_through) {
    const Vector a = projected(from), along = projected(to) - a;
    const double reach = width * samples / 2, square = along.x * along.x + along.y * along.y;
    const int parts = 1 + static_cast<int>(std::sqrt(square) / 32);
    for (int k = 0; k < parts; ++k) {
      const std::array ends{a + (1.0 * k / parts) * along, a + ((k + 1.0) / parts) * along};
      for_each_sample(ends, reach, [&](int x, int y, std::size_t i) {
        const double t = square > 0 ? ((x - a.x) * along.x + (y - a.y) * along.y) / square : 0;
        const Vector p = a + std::clamp(t, 0.0, 1.0) * along;
        if ((p.x - x) * (p.x - x) + (p.y - y) * (p.y - y) > reach * reach) return;
        if (shows_through || p.z + slack_[i] >= depths_[i]) colors_[i] = color;
      });
    }
  }

  std::vector<Color> averaged() const {
    std::vector<Color> pixels;
    for (long y = 0; y < height_; y += samples) {
      for (long x = 0; x < width_; x += samples) {
        Color& pixel = pixels.emplace_back();
        for (int channel = 0; channel < 3; ++channel) {
          int sum = 0;
          for (int k = 0; k < samples * samples; ++k)
            sum += colors_[(y + k / samples) * width_ + x + k % samples][channel];
          pixel[channel] = sum / (samples * samples);
        }
      }
    }
    return pixels;
  }

 private:
  Vector turned(const Vector& v) const { return {dot(v, axes_[0]), dot(v, axes_[1]), dot(v, axes_[2])}; }

  /// In samples, with y downward and z towards the eye.
  Vector projected(const Vector& point) const {
    const Vector p = scale_ * (turned(view_.local(point)) - middle_);
    return {0.5 * width_ + p.x, 0.5 * height_ - p.y, p.z};
  }

  template <class Points, class F>
  void for_each_sample(const Points& points, double margin, const F& f) const {
    Box box;
    for (const Vector& p : points) box.add(p);
    const int left = std::max(0.0, std::ceil(box.low.x - margin)),
              top = std::max(0.0, std::ceil(box.low.y - margin));
    const int right = std::min(width_ - 1.0, box.high.x + margin),
              bottom = std::min(height_ - 1.0, box.high.y + margin);
    for (int y = top; y <= bottom; ++y) {
      for (int x = left; x <= right; ++x) f(x, y, y * width_ + x);
    }
  }

  View view_;
  std::array<Vector, 3> axes_;
  Vector middle_;
  double scale_ = 1;
  long width_, height_;
  std::vector<Color> colors_;
  std::vector<float> depths_, slack_;  // a line that is less than the slack behind a mesh lies on it
};

}  // namespace

void write_png(std::ostream& out, const Scene& scene, const WriteOptions& options) {
  if (std::ranges::min(options.pixels) < 16 || std::ranges::max(options.pixels) > 8192) {
    throw InputError("a picture must be from 16 to 8192 pixels wide and high");
  }
  Canvas canvas(scene, options.pixels);
  const std::vector<Color> colors = colors_of(scene);
  for (std::size_t i = 0; i < colors.size(); ++i) {
    options.budget.check();
    canvas.draw(shaded(scene.meshes[i]), colors[i]);
  }
  for (const Scene::Layer& layer : scene.layers) {
    for (const auto& line : layer.polylines) {
      for (std::size_t i = 1; i < line.size(); ++i) {
        canvas.draw(line[i - 1], line[i], layer.color, layer.width, layer.shows_through);
      }
    }
  }
  for (const Scene::Marker& marker : scene.markers) {
    const Vector other = marker.other.value_or(marker.point);
    canvas.draw(marker.point, other, marker.color, 3, true);
    for (const Vector& p : {marker.point, other}) canvas.draw(p, p, marker.color, 9, true);
  }

  const std::vector<Color> pixels = canvas.averaged();
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = options.pixels[0];
  image.height = options.pixels[1];
  image.format = PNG_FORMAT_RGB;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&image, bytes.data(), &size, 0, pixels.data(), 0, nullptr) == 0) {
    throw Error(std::string("cannot encode the picture: ") + image.message);
  }
  out.write(bytes.data(), size);
}

}  // namespace canal::detail
