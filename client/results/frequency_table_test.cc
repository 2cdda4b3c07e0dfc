#include "client/results/frequency_table.h"

#include <gmock/gmock.h>

#include <complex>
#include <utility>

#include "client/testing/status.h"

namespace h2bem::client {
namespace {

TEST(FrequencyTableTest, ReadsTablesAsProgramsSaveThem) {
  for (const char* text :
       {"100,2,0\n1100,0,0.5", "\ufeffFrequency;Re;Im\r\n100;2;0\r\n1100;0;0,5\r\n;;\r\n",
        "1100\t0\t0.5\n100\t2\t0\n", "# foam, 20 mm\n  100  2  0\n 1100  0  0.5\n",
        "f [kHz],imag(Z),real(Z),alpha\n0.1,0,2,0.9\n1.1,0.5,0,0\n",
        ",freq,re,im\n0,100,2,0\n1,1100,0,0.5\n",
        "* Measured today\n* Freq(Hz) Z Phase(degrees)\n100 2 0\n1100 0.5 90\n",
        "% freq (Hz)  real(Z) (1)  imag(Z) (1)\n100 2 0\n1100 0 0.5\n",
        "Frequency,|Z|,Phase\nHz,,rad\n100,2,0\n1100,0.5,1.5707963267949\n"}) {
    SCOPED_TRACE(text);
    const FrequencyTable table = Must(ReadFrequencyTable(text, Tabulated::kImpedance));
    ASSERT_THAT(table.frequencies, testing::ElementsAre(100, 1100));
    EXPECT_LT(std::abs(table.values[0] - 2.0), 1e-12);
    EXPECT_LT(std::abs(table.values[1] - std::complex(0.0, 0.5)), 1e-12);
  }
}

TEST(FrequencyTableTest, ConvertsTheUnitOfAVelocity) {
  for (const char* text : {"50,0.002", "Hz,Amplitude (mm/s)\n50,2", "f,v [µm/s]\n50,2000"}) {
    EXPECT_DOUBLE_EQ(Must(ReadFrequencyTable(text, Tabulated::kVelocity)).values.at(0).real(),
                     0.002)
        << text;
  }
  EXPECT_FALSE(ReadFrequencyTable("f,x (mm)\n50,2", Tabulated::kVelocity).ok());
}

TEST(FrequencyTableTest, RefusesWhatItCouldMisread) {
  for (const auto& [text, cause] : std::vector<std::pair<std::string, std::string>>{
           {"", "no row"},
           {"f,mag,phase\n1,2,3", "add (deg) or (rad)"},
           {"f,magnitude\n1,2", "needs its phase"},
           {"* Freq(Hz) SPL(dB) Phase(degrees)\n1 2 3", "decibels"},
           {"f,Re Z (Pa s/m),Im Z (Pa s/m)\n1,2,3", "divide"},
           {"f,absorption\n1,0.5", "not an impedance"},
           {"omega,re,im\n1,2,3", "must be in Hz"},
           {"f,Z,Winkel\n1,2,3", "must name"},
           {"# These are the magnitude and the phase.\n1,2,3", "line 1 suggests"},
           {"1,2,3,4", "has 4 cells"},
           {"1,2,3\n2,3", "line 2 has 2 cells"},
           {"1,2\n2,#N/A", "line 2 has '#N/A'"},
           {"1Hz,2\n2,3", "line 1 has '1Hz'"},
           {"1,2\n2,3\n2,4", "line 3 repeats"},
           {"1.000;0,5\n2.000;0,5", "one decimal mark"}}) {
    EXPECT_TRUE(Fails(ReadFrequencyTable(text, Tabulated::kImpedance),
                      absl::StatusCode::kInvalidArgument, cause))
        << text;
  }
}

}  // namespace
}  // namespace h2bem::client
