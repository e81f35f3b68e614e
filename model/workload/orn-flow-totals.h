// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FLOW_TOTALS_H
#define ORN_FLOW_TOTALS_H

#include "orn-flow-layout.h"

namespace ns3
{

/// Tells the rows of totals and means, which spreadsheets and pandas add, from flows.
class OrnFlowTotals
{
  public:
    /// Both must outlive it.
    OrnFlowTotals(const OrnTableReader& table, const OrnFlowLayout& layout);

    /// @return true if the table's row sums up the flows above it
    bool Skips();

    /// Count the flow of the table's row.
    void Add(const OrnFlow& flow);

    /// @return what the user should know after the last row; empty if nothing
    std::string Note() const;

  private:
    bool HoldsSumOfBytes() const;

    const OrnTableReader& m_table;
    const OrnFlowLayout& m_layout;
    size_t m_label;        ///< the column that numbers or names the rows
    bool m_numbered{true}; ///< every flow so far has a number there
    uint64_t m_flows{0};
    OrnFlow m_sum;          ///< of each column
    uint64_t m_subtotal{0}; ///< the bytes since the last summary
    bool m_lastIsSum{false};
    uint64_t m_skipped{0};
    uint64_t m_firstSkipped{0}; ///< its line
};

} // namespace ns3

#endif // ORN_FLOW_TOTALS_H
