#include "client/plot/canvas.h"

#include <cairo/cairo-svg.h>
#include <cairo/cairo.h>

#include <cmath>
#include <numbers>
#include <utility>

#include "absl/strings/str_cat.h"

namespace h2bem::client {
namespace {

constexpr double kPixelsPerUnit = 1.5;

cairo_status_t Append(void* bytes, const unsigned char* data, unsigned int length) {
  static_cast<std::string*>(bytes)->append(reinterpret_cast<const char*>(data), length);
  return CAIRO_STATUS_SUCCESS;
}

using CairoSurface = std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;

}  // namespace

struct Canvas::Cairo {
  explicit Cairo(PictureFormat chosen)
      : format(chosen),
        surface(format == PictureFormat::kSvg
                    ? cairo_svg_surface_create_for_stream(Append, &bytes, kWidth, kHeight)
                    : cairo_image_surface_create(CAIRO_FORMAT_RGB24,
                                                 static_cast<int>(kPixelsPerUnit * kWidth),
                                                 static_cast<int>(kPixelsPerUnit * kHeight)),
                cairo_surface_destroy),
        pen(cairo_create(surface.get()), cairo_destroy) {}

  cairo_t* With(const Color& color) const {
    cairo_set_source_rgb(pen.get(), color.red, color.green, color.blue);
    return pen.get();
  }

  PictureFormat format;
  std::string bytes;
  CairoSurface surface;
  std::unique_ptr<cairo_t, decltype(&cairo_destroy)> pen;
};

Canvas::Canvas(PictureFormat format) : cairo_(std::make_unique<Cairo>(format)) {
  cairo_t* pen = cairo_->With({1, 1, 1});
  if (format == PictureFormat::kPng) cairo_scale(pen, kPixelsPerUnit, kPixelsPerUnit);
  cairo_paint(pen);
  cairo_select_font_face(pen, "sans-serif", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
  cairo_set_line_join(pen, CAIRO_LINE_JOIN_ROUND);
}

Canvas::~Canvas() = default;

void Canvas::Line(std::span<const Spot> spots, const Color& color, double width) {
  cairo_t* pen = cairo_->With(color);
  for (const Spot& spot : spots) {
    std::isfinite(spot.x + spot.y) ? cairo_line_to(pen, spot.x, spot.y) : cairo_new_sub_path(pen);
  }
  cairo_set_line_width(pen, width);
  cairo_stroke(pen);
}

void Canvas::Dot(const Spot& center, const Color& color, double radius) {
  if (!std::isfinite(center.x + center.y)) return;
  cairo_t* pen = cairo_->With(color);
  cairo_arc(pen, center.x, center.y, radius, 0, 2 * std::numbers::pi);
  cairo_fill(pen);
}

void Canvas::Text(const Spot& spot, const std::string& text, double align, double size) {
  cairo_t* pen = cairo_->With({0.1, 0.1, 0.1});
  cairo_set_font_size(pen, size);
  cairo_text_extents_t extents = {};
  cairo_text_extents(pen, text.c_str(), &extents);
  cairo_move_to(pen, spot.x - align * extents.x_advance, spot.y + 0.36 * size);
  cairo_show_text(pen, text.c_str());
  cairo_new_path(pen);
}

void Canvas::Paint(Image image, const Spot& corner, const Spot& size) {
  const CairoSurface source(cairo_image_surface_create_for_data(
                                reinterpret_cast<unsigned char*>(image.pixels.data()),
                                CAIRO_FORMAT_RGB24, image.width, image.height, 4 * image.width),
                            cairo_surface_destroy);
  cairo_t* pen = cairo_->pen.get();
  cairo_save(pen);
  cairo_translate(pen, corner.x, corner.y);
  cairo_scale(pen, size.x / image.width, size.y / image.height);
  cairo_set_source_surface(pen, source.get(), 0, 0);
  cairo_paint(pen);
  cairo_restore(pen);
  // An SVG takes its copy of the pixels now.
  cairo_surface_finish(source.get());
}

absl::StatusOr<std::string> Canvas::Finish() && {
  cairo_status_t status = cairo_status(cairo_->pen.get());
  if (status == CAIRO_STATUS_SUCCESS && cairo_->format == PictureFormat::kPng) {
    status = cairo_surface_write_to_png_stream(cairo_->surface.get(), Append, &cairo_->bytes);
  }
  cairo_surface_finish(cairo_->surface.get());
  if (status == CAIRO_STATUS_SUCCESS) return std::move(cairo_->bytes);
  return absl::InternalError(
      absl::StrCat("cannot draw the picture: ", cairo_status_to_string(status)));
}

std::vector<double> Ticks(double low, double high, int count) {
  const double least = (high - low) / count;
  double step = std::pow(10, std::floor(std::log10(least)));
  step *= least > 5 * step ? 10 : (least > 2 * step ? 5 : (least > step ? 2 : 1));
  std::vector<double> ticks;
  const double first = std::ceil(low / step - 1e-9);
  for (int i = 0; i <= count && (first + i) * step <= high + 1e-9 * step; ++i)
    ticks.push_back((first + i) * step);
  return ticks;
}

}  // namespace h2bem::client
