#ifndef CLIENT_PLOT_CANVAS_H_
#define CLIENT_PLOT_CANVAS_H_

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace h2bem::client {

enum class PictureFormat : std::uint8_t { kPng, kSvg };

// Each component runs from 0 to 1.
struct Color {
  double red = 0;
  double green = 0;
  double blue = 0;
};

// A position on the canvas, measured from its top left corner.
struct Spot {
  double x = 0;
  double y = 0;
};

struct Image {
  int width = 0;
  int height = 0;
  std::vector<uint32_t> pixels;  // 0xRRGGBB, row by row.
};

// A white sheet to draw on, with Cairo.
class Canvas {
 public:
  static constexpr int kWidth = 900;
  static constexpr int kHeight = 640;

  explicit Canvas(PictureFormat format);
  ~Canvas();

  // A spot that is not finite breaks the line.
  void Line(std::span<const Spot> spots, const Color& color, double width);
  void Dot(const Spot& center, const Color& color, double radius);
  // `align` is the part of the text that lies left of the spot. It is centred in height.
  void Text(const Spot& spot, const std::string& text, double align, double size = 15);
  void Paint(Image image, const Spot& corner, const Spot& size);

  // The content of the file.
  absl::StatusOr<std::string> Finish() &&;

 private:
  struct Cairo;
  std::unique_ptr<Cairo> cairo_;
};

// Returns about `count` round numbers from `low` to `high`, which must be the larger.
std::vector<double> Ticks(double low, double high, int count);

}  // namespace h2bem::client

#endif  // CLIENT_PLOT_CANVAS_H_
