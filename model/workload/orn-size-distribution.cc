// SPDX-License-Identifier: GPL-2.0-only

#include "orn-size-distribution.h"

#include "orn-size-table.h"

#include <algorithm>
#include <cmath>
#include <gsl/gsl_spline.h>
#include <sstream>

namespace ns3
{

struct OrnSizeDistribution::Curve
{
    OrnSizeTable rows;
    std::unique_ptr<gsl_spline, void (*)(gsl_spline*)> spline{nullptr, gsl_spline_free};
    double uniformMean{0};
    double stepMean{0};
    bool steps{false};

    void Interpolate();
    bool MeanShowsSteps();
    void DoubtUnit();
};

namespace
{

double
WholeFlowSize(double bytes)
{
    return std::max(std::round(bytes), 1.0);
}

std::string
BytesInWords(double bytes)
{
    return std::to_string(std::llround(std::min(bytes, 1e18))) + " bytes";
}

} // namespace

void
OrnSizeDistribution::Curve::Interpolate()
{
    // A first row above zero is an atom. GSL needs strictly rising abscissae, so a level stretch
    // gets a slope too slight for any draw to meet.
    constexpr double LEAST_STEP = 1e-15;
    std::vector<double> sizes{std::max(rows.sizes.front(), 1.0)};
    std::vector<double> shares{0};
    for (size_t i = 0; i < rows.sizes.size(); ++i)
    {
        sizes.push_back(std::max(rows.sizes[i], 1.0));
        shares.push_back(std::max(rows.shares[i], shares.back() + LEAST_STEP));
        stepMean +=
            WholeFlowSize(rows.sizes[i]) * (rows.shares[i] - (i > 0 ? rows.shares[i - 1] : 0));
    }
    spline.reset(gsl_spline_alloc(gsl_interp_linear, sizes.size()));
    gsl_spline_init(spline.get(), shares.data(), sizes.data(), sizes.size());
    uniformMean = gsl_spline_eval_integ(spline.get(), 0, 1, nullptr);
}

bool
OrnSizeDistribution::Curve::MeanShowsSteps()
{
    if (!rows.mean)
    {
        return false;
    }
    // Published means are rounded, and some are those of the trace and not of its table.
    constexpr double TOLERANCE = 0.05;
    const double offSteps = std::fabs(*rows.mean / stepMean - 1);
    const double offUniform = std::fabs(*rows.mean / uniformMean - 1);
    if (std::min(offSteps, offUniform) > TOLERANCE)
    {
        rows.notes.push_back("its first line, read as a mean of " + BytesInWords(*rows.mean) +
                             ", does not suit its rows and is ignored");
        return false;
    }
    return offSteps < offUniform;
}

void
OrnSizeDistribution::Curve::DoubtUnit()
{
    // The heaviest published distribution in packets, data mining, has a mean of 7.5 MB.
    constexpr double HEAVIEST_MEAN = 50e6;
    // Those in packets begin within a few packets.
    constexpr double LARGEST_FIRST = 40.0 * ORN_CDF_PACKET_BYTES;
    const auto first = std::upper_bound(rows.sizes.begin(), rows.sizes.end(), 0.0);
    if (rows.unitBytes != 1 &&
        (uniformMean > HEAVIEST_MEAN || (first != rows.sizes.end() && *first > LARGEST_FIRST)))
    {
        rows.notes.push_back("its three columns are read as packets, which gives a mean of " +
                             BytesInWords(uniformMean) +
                             "; if its sizes are bytes, give --cdf-unit=bytes");
    }
    // Even the messages of key-value stores are larger.
    constexpr double SMALLEST_USUAL = 10;
    const auto median = std::lower_bound(rows.shares.begin(), rows.shares.end(), 0.5);
    if (rows.unitBytes == 1 && rows.sizes[median - rows.shares.begin()] < SMALLEST_USUAL)
    {
        rows.notes.emplace_back("read as bytes, half of its flows are under 10 bytes; if its sizes "
                                "are packets or kB, give --cdf-unit");
    }
}

OrnSizeDistribution::OrnSizeDistribution(const std::string& path,
                                         uint32_t unitBytes,
                                         std::optional<bool> steps)
{
    OrnTableReader table(path);
    Read(table, unitBytes, steps);
}

OrnSizeDistribution::OrnSizeDistribution(std::istream& stream,
                                         const std::string& name,
                                         uint32_t unitBytes,
                                         std::optional<bool> steps)
{
    OrnTableReader table(stream, name);
    Read(table, unitBytes, steps);
}

OrnSizeDistribution
OrnSizeDistribution::HeavyTailed()
{
    constexpr double LEAST = 500;
    constexpr double MOST = 2e6;
    constexpr int ROWS = 200;
    std::stringstream table;
    table.precision(12);
    table << "bytes,cdf\n";
    for (int row = 0; row <= ROWS; ++row)
    {
        const double bytes = std::round(LEAST * std::pow(MOST / LEAST, 1.0 * row / ROWS));
        table << bytes << ',' << (1 - std::sqrt(LEAST / bytes)) / (1 - std::sqrt(LEAST / MOST))
              << '\n';
    }
    return {table, "heavy-tailed"};
}

void
OrnSizeDistribution::Read(OrnTableReader& table, uint32_t unitBytes, std::optional<bool> steps)
{
    const auto curve = std::make_shared<Curve>();
    curve->rows = OrnReadSizeTable(table, unitBytes);
    curve->Interpolate();
    curve->steps = steps ? *steps : curve->MeanShowsSteps();
    if (curve->rows.unitAssumed)
    {
        curve->DoubtUnit();
    }
    constexpr double TELLING_RATIO = 1.1;
    if (curve->stepMean > TELLING_RATIO * curve->uniformMean)
    {
        curve->rows.notes.push_back(
            "its mean is " + BytesInWords(curve->uniformMean) +
            " with sizes uniform between its rows (--cdf-steps=false), and " +
            BytesInWords(curve->stepMean) +
            " with only the listed sizes, as Homa and opera-sim draw them (--cdf-steps)");
    }
    m_curve = curve;
}

uint64_t
OrnSizeDistribution::GetQuantile(double probability) const
{
    if (std::isnan(probability) || probability < 0 || probability > 1)
    {
        throw OrnError("the probability ", probability, " is not from 0 to 1");
    }
    if (!m_curve->steps)
    {
        return std::llround(gsl_spline_eval(m_curve->spline.get(), probability, nullptr));
    }
    // A row at probability 0 is never drawn.
    const std::vector<double>& shares = m_curve->rows.shares;
    const auto row = std::lower_bound(std::upper_bound(shares.begin(), shares.end(), 0.0),
                                      shares.end(),
                                      probability);
    return static_cast<uint64_t>(WholeFlowSize(m_curve->rows.sizes[row - shares.begin()]));
}

double
OrnSizeDistribution::GetMean() const
{
    return m_curve->steps ? m_curve->stepMean : m_curve->uniformMean;
}

uint32_t
OrnSizeDistribution::GetUnitBytes() const
{
    return m_curve->rows.unitBytes;
}

bool
OrnSizeDistribution::IsInPercent() const
{
    return m_curve->rows.percent;
}

bool
OrnSizeDistribution::HasSteps() const
{
    return m_curve->steps;
}

const std::vector<std::string>&
OrnSizeDistribution::GetNotes() const
{
    return m_curve->rows.notes;
}

} // namespace ns3
