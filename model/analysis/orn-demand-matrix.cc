// SPDX-License-Identifier: GPL-2.0-only

#include "orn-demand-matrix.h"

#include "../base/orn-column-names.h"

#include "ns3/orn-units.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3
{

namespace
{

/// @return the nodes that labels number, if all do and none twice; else nothing
std::vector<uint32_t>
NodesOfLabels(const OrnDemandLabels& labels)
{
    std::vector<uint32_t> nodes;
    for (const std::string& label : labels)
    {
        if (!OrnNodeOfLabel(label))
        {
            return {};
        }
        nodes.push_back(*OrnNodeOfLabel(label));
    }
    return std::set(nodes.begin(), nodes.end()).size() == nodes.size() ? nodes
                                                                       : std::vector<uint32_t>();
}

bool
IsWordLabel(std::string_view text)
{
    // A damaged number must be refused, not taken for a name.
    return !text.empty() && !OrnLooksLikeValue(text) && text.find_first_of("#-+.0123456789") != 0;
}

/// Reads a matrix, with or without labels for its rows and columns.
class DemandMatrixReader
{
  public:
    DemandMatrixReader(OrnTableReader& table, std::vector<std::string>& notes)
        : m_table(table),
          m_notes(notes)
    {
    }

    /// @param names the words above the columns; may be none
    OrnDemand Read(const OrnDemandLabels& names, uint32_t nodes)
    {
        ReadRows();
        if (m_rows.size() < 2)
        {
            throw m_table.Error("a demand needs a row for each of at least 2 nodes");
        }
        const bool wordRows = std::all_of(m_left.begin() + 1, m_left.end(), IsWordLabel);
        const bool wordTop =
            m_top.size() > 1 && std::all_of(m_top.begin() + 1, m_top.end(), IsWordLabel);
        if (wordTop || (wordRows && !m_top.empty() && m_top[0].empty()) ||
            HasCorner(wordRows, names))
        {
            return ReadLabelled(OrnDemandLabels(m_top.begin() + 1, m_top.end()), 1, nodes);
        }
        if (names.size() == m_width && (wordRows || names[0].empty()))
        {
            return ReadLabelled(OrnDemandLabels(names.begin() + 1, names.end()), 0, nodes);
        }
        return ReadPlain(wordRows, names);
    }

  private:
    /// Keep the first row and column as text too, since they may be labels.
    void ReadRows()
    {
        while (m_table.Next())
        {
            // Labels and totals may come on top of the limit.
            constexpr size_t MOST = ORN_MAX_DEMAND_NODES + 2;
            if (m_table.FilledSize() > MOST || m_rows.size() == MOST)
            {
                throw TooLarge();
            }
            // An empty corner makes the reader keep blank rows, which no label has.
            if (m_table.FilledSize() == 0 && m_top.size() > 2 && m_top[0].empty() &&
                m_top[1] == "0" && m_top[2] == "1" && (m_left.size() == 1 || m_left[1] == "0"))
            {
                continue;
            }
            const bool top = m_rows.empty();
            auto& row = m_rows.emplace_back(std::min(m_table.Size(), MOST));
            for (size_t column = 0; column < m_table.FilledSize(); ++column)
            {
                if (top)
                {
                    m_top.emplace_back(m_table.Text(column));
                }
                if (!((top || column == 0) && IsWordLabel(m_table.Text(column))))
                {
                    row[column] = OrnReadDemandEntry(m_table, column);
                }
            }
            m_width = std::max(m_width, m_table.FilledSize());
            m_emptyDiagonal = m_emptyDiagonal && m_table.Empty(m_rows.size() - 1);
            m_left.emplace_back(m_table.Text(0));
            m_lines.push_back(m_table.Line());
        }
    }

    OrnError TooLarge() const
    {
        return m_table.Error("a demand has at most ", ORN_MAX_DEMAND_NODES, " rows and columns");
    }

    /// @return true if the first row and column are labels, as the field that they share shows
    bool HasCorner(bool wordRows, const OrnDemandLabels& names) const
    {
        if (m_top.size() < 3)
        {
            return false;
        }
        const auto labels = [](const OrnDemandLabels& all) {
            return OrnDemandLabels(all.begin() + 1,
                                   all.end() - (OrnIsSummaryLabel(all.back()) ? 1 : 0));
        };
        const OrnDemandLabels top = labels(m_top);
        const OrnDemandLabels left = labels(m_left);
        if (NodesOfLabels(top).empty() || (!wordRows && NodesOfLabels(left).empty()))
        {
            if (m_top[0].empty() && top.size() > 2 && (OrnLabelsCount(top) || OrnLabelsCount(left)))
            {
                NoteLabels();
            }
            return false;
        }
        if (IsWordLabel(m_top[0]))
        {
            return !wordRows || (names.empty() && OrnLabelsCount(top) && left.size() == top.size());
        }
        const std::vector<uint32_t> columns = NodesOfLabels(top);
        const std::vector<uint32_t> rows = NodesOfLabels(left);
        const bool same =
            std::set(rows.begin(), rows.end()) == std::set(columns.begin(), columns.end());
        const bool fromZero = same && OrnLabelsCount(top) && columns[0] == 0;
        // A matrix with nothing on its diagonal has an empty corner too.
        if (m_top[0].empty() && (fromZero || (!m_emptyDiagonal && (same || OrnLabelsCount(top)))))
        {
            return true;
        }
        if (same && OrnLabelsCount(top) && (m_top[0].empty() || (fromZero && top.size() > 2)))
        {
            NoteLabels();
        }
        return false;
    }

    void NoteLabels() const
    {
        m_notes.emplace_back("its first row or column counts up, but is read as demands; if they "
                             "are labels, write 'src' in the first field");
    }

    /// Remove a last row and column that their labels call totals.
    void DropTotals(OrnDemandLabels& columns)
    {
        while (m_rows.size() > 1 && OrnIsSummaryLabel(m_left.back()))
        {
            m_left.pop_back();
            m_rows.pop_back();
        }
        for (; !columns.empty() && OrnIsSummaryLabel(columns.back()); columns.pop_back())
        {
            --m_width;
            for (auto& row : m_rows)
            {
                row.resize(std::min(row.size(), m_width));
            }
        }
    }

    /// @return the node of each row and of each column
    std::pair<std::vector<uint32_t>, std::vector<uint32_t>> Place(
        const OrnDemandLabels& rows,
        const OrnDemandLabels& columns) const
    {
        std::vector<uint32_t> sources = NodesOfLabels(rows);
        std::vector<uint32_t> destinations = NodesOfLabels(columns);
        if (!sources.empty() && !destinations.empty())
        {
            const std::set all(sources.begin(), sources.end());
            if (*all.begin() == 1 && *all.rbegin() == all.size() &&
                all == std::set(destinations.begin(), destinations.end()))
            {
                m_notes.emplace_back("its labels count from 1, so label 1 is node 0");
                for (size_t i = 0; i < all.size(); ++i)
                {
                    --sources[i];
                    --destinations[i];
                }
            }
            return {sources, destinations};
        }
        if (rows.size() != columns.size())
        {
            throw NotSquare(0, columns.size(), rows.size());
        }
        const std::set names(rows.begin(), rows.end());
        const bool shared =
            names.size() == rows.size() && names == std::set(columns.begin(), columns.end());
        sources.clear();
        destinations.clear();
        for (uint32_t i = 0; i < rows.size(); ++i)
        {
            if (!shared && names.count(columns[i]) != 0 && rows[i] != columns[i])
            {
                throw m_table.ErrorAt(m_lines[0], "the rows and the columns name different nodes");
            }
            sources.push_back(i);
            destinations.push_back(
                shared ? std::find(rows.begin(), rows.end(), columns[i]) - rows.begin() : i);
        }
        return {sources, destinations};
    }

    /// @param first the first row of demands
    OrnDemand ReadLabelled(OrnDemandLabels columns, size_t first, uint32_t nodes)
    {
        if (m_width > columns.size() + 1)
        {
            throw m_table.ErrorAt(m_lines[0],
                                  "labels only ",
                                  columns.size(),
                                  " of ",
                                  m_width - 1,
                                  " columns");
        }
        m_width = columns.size() + 1;
        DropTotals(columns);
        const auto [sources, destinations] = Place(
            OrnDemandLabels(m_left.begin() + static_cast<std::ptrdiff_t>(first), m_left.end()),
            columns);
        size_t needed = 2;
        for (const auto* placed : {&sources, &destinations})
        {
            needed = placed->empty()
                         ? needed
                         : std::max<size_t>(needed,
                                            *std::max_element(placed->begin(), placed->end()) + 1);
        }
        if (needed > ORN_MAX_DEMAND_NODES)
        {
            throw TooLarge();
        }
        // A pivot table leaves out the nodes that have no demand.
        const bool sparse = sources.size() < needed || destinations.size() < needed;
        OrnDemand demand;
        OrnGrowDemand(demand,
                      sparse ? std::max<size_t>(needed, std::min(nodes, ORN_MAX_DEMAND_NODES))
                             : needed);
        for (size_t row = 0; row < sources.size(); ++row)
        {
            if (m_rows[first + row].size() < m_width)
            {
                throw m_table.ErrorAt(m_lines[first + row],
                                      "has fewer than the ",
                                      m_width,
                                      " fields of the labels");
            }
            for (size_t column = 0; column < destinations.size(); ++column)
            {
                demand[sources[row]][destinations[column]] =
                    std::move(m_rows[first + row][column + 1]);
            }
        }
        return demand;
    }

    OrnError NotSquare(size_t row, size_t columns, size_t rows) const
    {
        return m_table.ErrorAt(m_lines[row],
                               columns,
                               " columns, but a demand is square and this one has ",
                               rows,
                               " rows");
    }

    /// Read a matrix that has labels on one side at most.
    OrnDemand ReadPlain(bool wordRows, OrnDemandLabels names)
    {
        names.resize(names.size() == m_width ? m_width : 0);
        DropTotals(names);
        const bool indexed = wordRows || (m_width == m_rows.size() + 1 && OrnLabelsCount(m_left));
        for (size_t column = indexed ? 1 : 0; column < m_top.size(); ++column)
        {
            RequireDemand(m_top[column], 0, column);
        }
        for (size_t row = 0; row < m_rows.size(); ++row)
        {
            if (indexed)
            {
                m_rows[row].erase(m_rows[row].begin());
            }
            else
            {
                RequireDemand(m_left[row], row, 0);
            }
        }
        if (!indexed && m_rows.size() == m_width + 1 && m_top.size() == m_width &&
            OrnLabelsCount(m_top) && m_rows[0].size() == m_rows[1].size())
        {
            m_notes.emplace_back("its first row numbers the columns");
            m_rows.erase(m_rows.begin());
            m_lines.erase(m_lines.begin());
        }
        const size_t nodes = m_rows.size();
        if (nodes > ORN_MAX_DEMAND_NODES)
        {
            throw TooLarge();
        }
        for (size_t src = 0; src < nodes; ++src)
        {
            auto& row = m_rows[src];
            // A delimiter at the end of a row adds a column of nothing.
            if (row.size() == nodes + 1 && row.back().is_zero())
            {
                row.pop_back();
            }
            if (row.size() != nodes || nodes < 2)
            {
                throw NotSquare(src, row.size(), nodes);
            }
        }
        NoteSums();
        return std::move(m_rows);
    }

    void RequireDemand(const std::string& text, size_t row, size_t column) const
    {
        if (IsWordLabel(text))
        {
            throw m_table.ErrorAt(m_lines[row],
                                  "column ",
                                  column + 1,
                                  ": '",
                                  text.substr(0, 40),
                                  "' is not a number");
        }
    }

    /// Say so if the last row and column look like totals that have no labels.
    void NoteSums() const
    {
        const size_t last = m_rows.size() - 1;
        bool sums = last > 1 && !m_rows[last][last].is_zero();
        for (size_t i = 0; i <= last && sums; ++i)
        {
            OrnFraction sent;
            OrnFraction received;
            for (size_t j = 0; j < last; ++j)
            {
                sent += m_rows[i][j];
                received += m_rows[j][i];
            }
            const OrnFraction rounding = m_rows[last][last] / 1'000'000;
            sums = abs(sent - m_rows[i][last]) <= rounding &&
                   abs(received - m_rows[last][i]) <= rounding;
        }
        if (sums)
        {
            m_notes.emplace_back("its last row and column are read as a node, but are the sums of "
                                 "the others; remove them if they are totals");
        }
    }

    OrnTableReader& m_table;
    std::vector<std::string>& m_notes;
    OrnDemand m_rows; ///< as in the file, with 0 for a word
    OrnDemandLabels m_top;
    OrnDemandLabels m_left;
    std::vector<uint64_t> m_lines;
    size_t m_width{0}; ///< up to the last field that is not empty
    bool m_emptyDiagonal{true};
};

} // namespace

OrnFraction
OrnReadDemandEntry(const OrnTableReader& table, size_t column)
{
    if (table.Empty(column) || table.Text(column) == "0")
    {
        return 0;
    }
    if (table.Text(column).find('/') == std::string_view::npos)
    {
        return OrnFromDecimal(table.Number(column));
    }
    try
    {
        return OrnParseFraction(table.Text(column));
    }
    catch (const OrnError& error)
    {
        throw table.FieldError(column, error.what());
    }
}

void
OrnGrowDemand(OrnDemand& demand, size_t nodes)
{
    demand.resize(std::max(demand.size(), nodes));
    for (auto& row : demand)
    {
        row.resize(demand.size());
    }
}

std::optional<uint32_t>
OrnNodeOfLabel(std::string_view label)
{
    if (!OrnLooksNumeric(label))
    {
        return std::nullopt;
    }
    std::string plain(label);
    std::replace(plain.begin(), plain.end(), ',', '.');
    try
    {
        const long double node = OrnParseNumber(plain);
        return node <= ORN_MAX_DEMAND_NODES && node == std::floor(node)
                   ? std::optional(static_cast<uint32_t>(node))
                   : std::nullopt;
    }
    catch (const OrnError&)
    {
        return std::nullopt;
    }
}

bool
OrnLabelsCount(const OrnDemandLabels& labels)
{
    const std::vector<uint32_t> nodes = NodesOfLabels(labels);
    return nodes.size() > 1 && nodes[0] <= 1 && std::is_sorted(nodes.begin(), nodes.end()) &&
           nodes.back() == nodes[0] + nodes.size() - 1;
}

OrnDemand
OrnReadDemandMatrix(OrnTableReader& table,
                    const OrnDemandLabels& names,
                    uint32_t nodes,
                    std::vector<std::string>& notes)
{
    return DemandMatrixReader(table, notes).Read(names, nodes);
}

} // namespace ns3
