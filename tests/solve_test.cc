// The solve and capacitance commands.

#include <cairo/cairo.h>
#include <gmock/gmock.h>

#include <cmath>
#include <complex>
#include <numbers>
#include <string>
#include <vector>

#include "absl/strings/str_split.h"
#include "tests/support/report_fixture.h"

namespace h2bem::client {
namespace {

using std::numbers::pi;
using ::testing::HasSubstr;
using ::testing::StartsWith;

class SolveTest : public ReportFixture {
 protected:
  // The cells of one line after the header.
  std::vector<double> Row(const std::string& name, size_t row) const {
    const std::vector<std::string> lines = absl::StrSplit(folder_.Read(name), '\n');
    std::vector<double> cells;
    for (const absl::string_view cell : absl::StrSplit(lines.at(row + 1), ','))
      cells.push_back(std::stod(std::string(cell)));
    return cells;
  }

  // The part of a picture that has a colour, and not a grey.
  double ColouredPart(const std::string& name) const {
    cairo_surface_t* image = cairo_image_surface_create_from_png(folder_.Path(name).c_str());
    const int pixels = cairo_image_surface_get_width(image) * cairo_image_surface_get_height(image);
    const unsigned char* pixel = cairo_image_surface_get_data(image);
    double coloured = 0;
    for (int i = 0; i < pixels; ++i, pixel += 4) coloured += pixel[0] != pixel[2] ? 1 : 0;
    cairo_surface_destroy(image);
    return coloured / pixels;
  }
};

TEST_F(SolveTest, GivesEachRightSideAColumn) {
  SaveX(Vectors::Real(std::vector<double>(512, 3)));
  folder_.Write("p.csv", "x,y,z\n0.5,0,0.25\n2,0,0\n");
  const Json report =
      Report({"solve", "sphere:8", "--dirichlet=z", "--dirichlet=x.npy", "--out=t.npy",
              "--points=p.csv", "--field=u.csv", "--gradient=g.npy"});
  EXPECT_EQ(report["converged"], true);
  EXPECT_LE(report["residual"], report["target_residual"]);
  EXPECT_EQ(report["points_without_value"], 1);
  EXPECT_EQ(Load("t.npy").shape(), (std::vector<int64_t>{512, 2}));
  EXPECT_THAT(folder_.Read("g.npy"), HasSubstr("(2, 2, 3)"));
  EXPECT_THAT(folder_.Read("u.csv"),
              StartsWith("load,x,y,z,field,gradient_x,gradient_y,gradient_z,location\n"));
  EXPECT_THAT(Row("u.csv", 0),
              testing::Pointwise(testing::DoubleNear(1e-3),
                                 std::vector{0., 0.5, 0., 0.25, 0.25, 0., 0., 1., 1.}));
  EXPECT_TRUE(std::isnan(Row("u.csv", 1)[4]));
  EXPECT_NEAR(Row("u.csv", 2)[4], 3, 1e-9);
}

// p = ρcv · iκ / (iκ - 1) · exp(iκ(r - 1)) / r around the unit sphere.
TEST_F(SolveTest, SweepsAPulsatingSphereIntoFilesAndPictures) {
  const Outcome outcome =
      H2bem({"solve", "sphere:8", "--exterior", "--velocity=0.01", "--frequency=20:60:20",
             "--points=0,3,0", "--field=p.csv", "--level=l.npy", "--far-field=f.csv", "--out=p.vtu",
             "--plot=polar.png", "--plot=sweep:sweep.png", "--plot=surface:surface.png",
             "--plot=surface:surface.svg"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("h2bem: 40 Hz: "));
  for (int64_t step = 0; step < 3; ++step) {
    const std::vector<double> row = Row("p.csv", step);
    const std::complex<double> rate(0, 2 * pi * row[0] / 343);
    const std::complex<double> far = 1.204 * 343 * 0.01 * rate / (rate - 1.0) * std::exp(-rate);
    EXPECT_LT(std::abs(std::complex(row[4], row[5]) / (far * std::exp(3.0 * rate) / 3.0) - 1.0),
              0.02);
    EXPECT_NEAR(Load("l.npy").vectors.values[step],
                20 * std::log10(std::abs(far) / 3 / std::sqrt(2) / 20e-6), 0.2);
    const std::vector<double> pattern = Row("f.csv", 360 * step + 90);
    EXPECT_EQ(pattern[3], 1);
    EXPECT_LT(std::abs(std::complex(pattern[4], pattern[5]) / far - 1.0), 0.02);
  }
  EXPECT_THAT(folder_.Read("p.vtu"), HasSubstr("Name=\"spl_db step 2 frequency_hz 60\""));
  EXPECT_EQ(Report({"mesh", "p.vtu"})["area"], Report({"mesh", "sphere:8"})["area"]);
  EXPECT_GT(ColouredPart("surface.png"), 0.3);
  EXPECT_GT(ColouredPart("polar.png"), 0.005);
  EXPECT_GT(ColouredPart("sweep.png"), 0.001);
  EXPECT_THAT(folder_.Read("surface.svg"), HasSubstr("data:image/png"));
}

TEST_F(SolveTest, TellsComplexWavenumbersApartInATable) {
  Report({"solve", "sphere:2", "--dirichlet=1", "--wavenumber=1,1+2i,1i", "--points=0,0,0",
          "--field=u.csv"});
  const std::string table = folder_.Read("u.csv");
  EXPECT_THAT(table, StartsWith("wavenumber_real,wavenumber_imag,x,y,z,"));
  for (const char* row : {"\n1,0,0,0,0,", "\n1,2,0,0,0,", "\n0,1,0,0,0,"}) {
    EXPECT_THAT(table, HasSubstr(row));
  }
}

TEST_F(SolveTest, TakesAFrequencyForAnOperatorToo) {
  const Json report =
      Report({"assemble", "sphere:2", kSingle, "--frequency=0.25kHz", "--sound-speed=500"});
  EXPECT_DOUBLE_EQ(report["wavenumber"]["real"], pi);
  const Vectors x = Vectors::Real(std::vector<double>(32, 1));
  EXPECT_EQ(Apply({"sphere:2", kSingle, "--frequency=343"}, x).values.size(), 64);
  const auto refuses = [&](Words flags, int status, const char* cause) {
    flags.insert(flags.begin(), {"assemble", "sphere:2", kSingle});
    EXPECT_TRUE(Failed(H2bem(flags), status, cause));
  };
  refuses({"--frequency=1", "--wavenumber=1"}, 2, "excludes");
  refuses({"--frequency=1,2"}, 2, "must be one frequency");
  refuses({"--sound-speed=1"}, 2, "--sound-speed requires --frequency");
  refuses({"--frequency=1", "--sound-speed=0"}, 2, "is not a positive number");
  refuses({"--frequency=1GHz"}, 1, "--frequency: the wavenumber is");
}

TEST_F(SolveTest, WritesItsBestIterateIfItDoesNotConverge) {
  const Outcome outcome =
      H2bem({"solve", "sphere:8", "--wavenumber=3", "--incident=plane-wave:0,0,1", "--neumann=0",
             "--max-iterations=2", "--out=u.npy", "--json"});
  EXPECT_EQ(outcome.status, 4);
  EXPECT_THAT(outcome.err, HasSubstr("did not converge: after 2 steps"));
  EXPECT_EQ(Json::parse(outcome.out)["converged"], false);
  EXPECT_GT(std::abs(Load("u.npy").vectors.at(0)), 0.1);
}

TEST_F(SolveTest, GivesACapacitanceInItsUnitAndDielectric) {
  const Json report =
      Report({"capacitance", "sphere:8", "--unit=mm", "--permittivity=2", "--out=c.csv"});
  const double farads = report["farads"][0][0];
  EXPECT_NEAR(farads / (2e-3 * 4 * pi * 8.8541878128e-12), 1, 0.01);
  EXPECT_THAT(folder_.Read("c.csv"), StartsWith("farads,\"1\"\n\"1\",2.2"));
}

TEST_F(SolveTest, NamesTheFlagOfBadInputAndLeavesNoFile) {
  SaveX(Vectors::Real({1, 2}));
  const auto refuses = [&](Words flags, int status, const char* cause) {
    flags.insert(flags.begin(), {"solve", "sphere:2", "--out=u.npy"});
    EXPECT_TRUE(Failed(H2bem(flags), status, cause));
  };
  refuses({}, 2, "--dirichlet or --neumann is required");
  refuses({"--dirichlet=1", "--neumann=0"}, 2, "--dirichlet excludes");
  refuses({"--dirichlet=1", "--far-field=f.npy"}, 2, "requires solve --exterior");
  refuses({"--dirichlet=1", "--plot=u.jpg"}, 2, "must end in .png or .svg");
  refuses({"--dirichlet=1", "--points=0,0,0"}, 2, "--points requires --field");
  refuses({"--dirichlet=x^"}, 1, "--dirichlet is \"x^\"");
  refuses({"--dirichlet=u.csv"}, 2, "'u.csv' must be a formula, a wave or an .npy file");
  refuses({"--dirichlet=1", "--frequency=1e5"}, 1, "--frequency: the wavenumber is 1831");
  refuses({"--neumann=cone=1"}, 1, "--neumann names the group \"cone\"");
  refuses({"--neumann=1"}, 1, "--neumann: Laplace's Neumann data must sum to zero");
  refuses({"--dirichlet=x.npy"}, 1, "--dirichlet has 2 numbers");
  refuses({"--dirichlet=0", "--incident=point-source:0,0,0"}, 1,
          "--incident is (0, 0, 0), which lies inside");
  refuses({"--dirichlet=1", "--points=x.npy", "--field=f.npy"}, 1, "of the shape (n, 3)");
  refuses({"--dirichlet=1", "--points=0,0,0", "--field=u.npy"}, 1, "--out and --field both name");
  refuses({"--dirichlet=x.npy", "--points=0,0,0", "--field=x.npy"}, 1, "is the command's input");
  EXPECT_EQ(folder_.List(), Words{"x.npy"});
}

}  // namespace
}  // namespace h2bem::client
