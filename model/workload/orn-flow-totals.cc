// SPDX-License-Identifier: GPL-2.0-only

#include "orn-flow-totals.h"

#include "../base/orn-column-names.h"

namespace ns3
{

OrnFlowTotals::OrnFlowTotals(const OrnTableReader& table, const OrnFlowLayout& layout)
    : m_table(table),
      m_layout(layout),
      m_label(layout.id != OrnTableReader::NO_COLUMN ? layout.id : 0)
{
}

bool
OrnFlowTotals::HoldsSumOfBytes() const
{
    try
    {
        const uint64_t bytes = m_table.Bytes(m_layout.bytes, m_layout.sizeUnit);
        return bytes == m_sum.bytes || bytes == m_subtotal;
    }
    catch (const OrnError&)
    {
        return false;
    }
}

bool
OrnFlowTotals::Skips()
{
    const std::string_view label = m_table.Text(m_label);
    if (m_flows == 0 || (OrnLooksNumeric(label) && OrnLooksNumeric(m_table.Text(0))))
    {
        return false;
    }
    // Among numbers, either a summary's label or the sum marks it. Among names it takes both, or a
    // row that is no flow.
    const bool named = OrnIsSummaryLabel(label) || OrnIsSummaryLabel(m_table.Text(0));
    const bool odd = m_numbered && !OrnLooksNumeric(label);
    const bool skips = odd ? named || (m_flows > 1 && m_label != m_layout.src && HoldsSumOfBytes())
                           : named && (m_table.Empty(m_layout.dst) || HoldsSumOfBytes());
    if (skips)
    {
        m_firstSkipped = m_skipped++ == 0 ? m_table.Line() : m_firstSkipped;
        m_subtotal = 0;
    }
    return skips;
}

void
OrnFlowTotals::Add(const OrnFlow& flow)
{
    m_lastIsSum =
        m_flows > 1 && flow.src == m_sum.src && flow.dst == m_sum.dst && flow.bytes == m_sum.bytes;
    m_numbered = m_numbered && OrnLooksNumeric(m_table.Text(m_label));
    ++m_flows;
    m_sum.src += flow.src;
    m_sum.dst += flow.dst;
    m_sum.bytes += flow.bytes;
    m_subtotal += flow.bytes;
}

std::string
OrnFlowTotals::Note() const
{
    if (m_skipped > 0)
    {
        return "rows that sum up others are no flows: " + std::to_string(m_skipped) +
               " here, the first on line " + std::to_string(m_firstSkipped);
    }
    return m_lastIsSum ? "its last row is read as a flow, but is the sum of the others; remove it "
                         "if it is their total"
                       : "";
}

} // namespace ns3
