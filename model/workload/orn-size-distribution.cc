// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/orn-size-distribution.h"

#include "../base/orn-table-reader.h"

#include <algorithm>
#include <cmath>
#include <gsl/gsl_spline.h>
#include <vector>

namespace ns3
{

struct OrnSizeDistribution::Curve
{
    std::unique_ptr<gsl_spline, void (*)(gsl_spline*)> spline;
};

namespace
{

constexpr size_t MOST_CDF_ROWS = 10'000'000;
constexpr double LARGEST_CDF_BYTES = 1e15;

struct CdfColumns
{
    size_t size{0};
    size_t probability{1};
    uint32_t unitBytes{1};
    bool named{false};
};

/// \return the columns, with the table on its first row
CdfColumns
FindCdfColumns(OrnTableReader& table)
{
    const std::string packets = "packets|pkts|size_packets|size_pkts";
    const std::string bytes = "bytes|size_b|size_bytes|flow_size_bytes";
    const std::string sizes = packets + "|" + bytes + "|size|flow_size";
    const std::string_view shares = "cdf|fraction|probability|prob|p|percent|percentage|percentile|"
                                    "cumulative|cumulative_probability|cumulative_fraction";
    CdfColumns columns;
    columns.named = table.FindHeader({sizes, shares});
    if (!columns.named)
    {
        table.SkipTitle();
    }
    bool more = table.Next();
    // Homa's distributions begin with their mean.
    if (more && !columns.named && table.FilledSize() == 1 && OrnLooksNumeric(table.Text(0)))
    {
        const double mean = table.Number(0);
        const uint64_t line = table.Line();
        more = table.Next();
        if (more && OrnLooksNumeric(table.Text(0)) && mean < table.Number(0))
        {
            throw table.ErrorAt(line, "has a size but no probability");
        }
    }
    if (!more)
    {
        throw table.Error("the file has no rows of size and cumulative probability");
    }
    if (columns.named)
    {
        columns.size = table.Column(sizes);
        columns.probability = table.Column(shares);
        const bool bare = table.Column(bytes) != columns.size;
        const bool ns2 = columns.probability == 2 && columns.size == 0 && table.Text(1) == "1";
        columns.unitBytes =
            table.Column(packets) == columns.size || (bare && ns2) ? ORN_CDF_PACKET_BYTES : 1;
        return columns;
    }
    table.DropEmptyFields();
    if (OrnLooksNumeric(table.Text(2)))
    {
        columns.probability = 2;
        columns.unitBytes = ORN_CDF_PACKET_BYTES;
    }
    return columns;
}

/// Check a row that has no header to explain it.
void
CheckCdfRow(OrnTableReader& table, const CdfColumns& columns, bool unitGiven)
{
    table.DropEmptyFields();
    if (OrnLooksNumeric(table.Text(columns.probability + 1)))
    {
        throw table.Error("has too many numbers; every row is 'size probability', or every row "
                          "is 'packets 1 probability'");
    }
    if (columns.probability == 2 && !unitGiven && !table.Empty(2) && table.Number(1) != 1)
    {
        throw table.Error("three columns are read as 'packets 1 probability', but the second is "
                          "not 1; if the first is the size, give --cdf-unit");
    }
}

void
AppendRising(const OrnTableReader& table, size_t column, double value, std::vector<double>& values)
{
    if (!values.empty() && value < values.back())
    {
        throw table.FieldError(column,
                               table.Quote(column),
                               " is less than in the row before; a cumulative distribution never "
                               "falls");
    }
    values.push_back(value);
}

} // namespace

OrnSizeDistribution::OrnSizeDistribution(const std::string& path, uint32_t unitBytes)
    : m_unitBytes(unitBytes)
{
    OrnTableReader table(path);
    Read(table);
}

OrnSizeDistribution::OrnSizeDistribution(std::istream& stream,
                                         const std::string& name,
                                         uint32_t unitBytes)
    : m_unitBytes(unitBytes)
{
    OrnTableReader table(stream, name);
    Read(table);
}

void
OrnSizeDistribution::Read(OrnTableReader& table)
{
    const CdfColumns columns = FindCdfColumns(table);
    const bool unitGiven = m_unitBytes != 0;
    m_unitBytes = unitGiven ? m_unitBytes : columns.unitBytes;
    std::vector<double> sizes;
    std::vector<double> shares;
    uint64_t lastLine = 0;
    do
    {
        if (!columns.named)
        {
            CheckCdfRow(table, columns, unitGiven);
        }
        if (sizes.size() == MOST_CDF_ROWS)
        {
            throw table.Error("is past the limit of ", MOST_CDF_ROWS, " rows");
        }
        const double bytes = OrnLooksNumeric(table.Text(columns.size))
                                 ? table.Number(columns.size) * m_unitBytes
                                 : static_cast<double>(table.Bytes(columns.size));
        if (bytes > LARGEST_CDF_BYTES)
        {
            throw table.FieldError(columns.size, "is past the limit of 1e15 bytes");
        }
        AppendRising(table, columns.size, bytes, sizes);
        AppendRising(table, columns.probability, table.Number(columns.probability), shares);
        lastLine = table.Line();
    } while (table.Next());

    const double total = shares.back();
    m_percent = total > 2;
    // Published tables are rounded.
    if (std::fabs(total / (m_percent ? 100 : 1) - 1) > 1e-3)
    {
        throw table.ErrorAt(lastLine, "the probabilities end at ", total, ", not at 1 or 100");
    }
    // A first row above zero is an atom. GSL needs strictly rising abscissae, so a level stretch
    // gets a slope too slight for any draw to meet.
    constexpr double LEAST_STEP = 1e-15;
    sizes.insert(sizes.begin(), sizes.front());
    shares.insert(shares.begin(), 0);
    for (size_t i = 0; i < shares.size(); ++i)
    {
        sizes[i] = std::max(sizes[i], 1.0);
        shares[i] = i == 0 ? 0 : std::max(shares[i] / total, shares[i - 1] + LEAST_STEP);
    }
    Curve curve{{gsl_spline_alloc(gsl_interp_linear, sizes.size()), gsl_spline_free}};
    gsl_spline_init(curve.spline.get(), shares.data(), sizes.data(), sizes.size());
    m_curve = std::make_shared<const Curve>(std::move(curve));
}

uint64_t
OrnSizeDistribution::GetQuantile(double probability) const
{
    if (std::isnan(probability) || probability < 0 || probability > 1)
    {
        throw OrnError("the probability ", probability, " is not from 0 to 1");
    }
    return std::llround(gsl_spline_eval(m_curve->spline.get(), probability, nullptr));
}

double
OrnSizeDistribution::GetMean() const
{
    return gsl_spline_eval_integ(m_curve->spline.get(), 0, 1, nullptr);
}

uint32_t
OrnSizeDistribution::GetUnitBytes() const
{
    return m_unitBytes;
}

bool
OrnSizeDistribution::IsInPercent() const
{
    return m_percent;
}

} // namespace ns3
