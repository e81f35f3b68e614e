// SPDX-License-Identifier: GPL-2.0-only

#include "orn-topology-file.h"

#include "ns3/orn-units.h"

#include <algorithm>

namespace ns3
{

namespace
{

/// Reads a topology file from top to bottom.
class TopologyReader
{
  public:
    explicit TopologyReader(OrnTableReader& table)
        : m_table(table)
    {
    }

    OrnTopologyFile Read()
    {
        ReadRacks();
        ReadTiming();
        ReadRows();
        if (m_lengths.size() == 3 &&
            (m_lengths[2] == 0 || m_lengths[2] > MOST_PARTS || IsInThrees()))
        {
            TakeOperaSlices();
        }
        else
        {
            TakeUcmpSlices();
        }
        ReadPaths();
        return std::move(m_file);
    }

  private:
    /// An uplink that is reconfiguring.
    static constexpr uint32_t DARK = UINT32_MAX;
    /// A greater fourth number in the timing is opera-sim's time to reconfigure.
    static constexpr int64_t MOST_PARTS = 999;
    /// Slots times pairs of racks: beyond this no schedule's semi-paths fit.
    static constexpr uint64_t MOST_ENTRIES = 1ULL << 27;

    struct Row
    {
        std::vector<uint32_t> peers; ///< by rack and uplink
        uint64_t line;
    };

    /// Rows of empty fields mean nothing here. @return false at the end
    bool Next()
    {
        bool more = m_table.Next();
        while (more && m_table.FilledSize() == 0)
        {
            more = m_table.Next();
        }
        return more;
    }

    /// @param what what the next row is
    void Expect(const std::string& what)
    {
        if (!Next())
        {
            throw m_table.Error("the file ends before ", what);
        }
    }

    uint64_t Positive(size_t column, uint64_t most, const char* what) const
    {
        const uint64_t count = m_table.Count(column, most);
        if (count == 0)
        {
            throw m_table.FieldError(column, "there must be some ", what);
        }
        return count;
    }

    void ReadRacks()
    {
        Expect("the numbers of hosts, downlinks, uplinks and racks");
        const uint64_t hosts = m_table.Count(0);
        m_downlinks = m_file.topology.hostsPerRack = Positive(1, 1024, "downlinks");
        m_uplinks = m_file.uplinks = Positive(2, 1024, "uplinks");
        m_racks = m_table.Count(3, ORN_MAX_NODES);
        if (m_racks < 2 || hosts != uint64_t{m_downlinks} * m_racks)
        {
            throw m_table.Error(
                "a topology file begins with hosts, downlinks, uplinks and at least "
                "2 racks, but ",
                m_racks,
                " racks with ",
                m_downlinks,
                " downlinks have ",
                uint64_t{m_downlinks} * m_racks,
                " hosts",
                m_racks < 2 ? "" : ", not " + std::to_string(hosts));
        }
    }

    void ReadTiming()
    {
        Expect("the timing");
        m_timingLine = m_table.Line();
        m_slices = Positive(0, UINT16_MAX, "slices");
        for (size_t column = 1; column < std::max<size_t>(m_table.FilledSize(), 3); ++column)
        {
            m_lengths.push_back(static_cast<int64_t>(m_table.Count(column, 1ULL << 56)));
        }
        if (uint64_t{m_racks} * std::max(m_racks, m_uplinks) * m_slices > 3 * MOST_ENTRIES)
        {
            throw m_table.Error("the topology is too large");
        }
    }

    void ReadRows()
    {
        const size_t entries = size_t{m_racks} * m_uplinks;
        for (uint32_t slice = 0; slice < m_slices; ++slice)
        {
            Expect("the row of slice " + std::to_string(slice));
            if (m_table.FilledSize() != entries)
            {
                throw m_table.Error("the row of slice ",
                                    slice,
                                    " needs an entry for each of ",
                                    entries,
                                    " uplinks, but has ",
                                    m_table.FilledSize());
            }
            Row& row = m_rows.emplace_back(Row{{}, m_table.Line()});
            std::vector<uint32_t> senders(entries, DARK);
            for (size_t entry = 0; entry < entries; ++entry)
            {
                const uint32_t rack = entry / m_uplinks;
                const uint32_t peer =
                    m_table.Text(entry) == "-1" ? DARK : m_table.Count(entry, m_racks - 1);
                row.peers.push_back(peer);
                if (peer == DARK || peer == rack)
                {
                    continue;
                }
                uint32_t& sender = senders[size_t{peer} * m_uplinks + entry % m_uplinks];
                if (sender != DARK)
                {
                    throw m_table.Error("uplink ",
                                        entry % m_uplinks,
                                        " of racks ",
                                        sender,
                                        " and ",
                                        rack,
                                        " both reach rack ",
                                        peer);
                }
                sender = rack;
            }
        }
    }

    /// @return true if the rows are as opera-sim's generator writes them
    bool IsInThrees() const
    {
        bool threes = m_slices % 3 == 0;
        for (size_t slice = 0; threes && slice < m_slices; slice += 3)
        {
            threes = m_rows[slice].peers == m_rows[slice + 1].peers;
        }
        return threes;
    }

    void AddMatchings(const Row& row)
    {
        for (uint32_t port = 0; port < m_uplinks; ++port)
        {
            std::vector<uint32_t>& peers = m_file.peers.emplace_back();
            for (uint32_t rack = 0; rack < m_racks; ++rack)
            {
                const uint32_t peer = row.peers[size_t{rack} * m_uplinks + port];
                peers.push_back(peer == DARK ? rack : peer);
            }
        }
    }

    /// @return true if an uplink of every rack has the entry that @p expected gives
    template <typename Expected>
    bool IsEverywhere(const Row& row, uint32_t port, Expected expected) const
    {
        for (size_t entry = port; entry < row.peers.size(); entry += m_uplinks)
        {
            if (row.peers[entry] != expected(entry))
            {
                return false;
            }
        }
        return true;
    }

    void TakeOperaSlices()
    {
        OrnTopology& topology = m_file.topology;
        topology.format = OrnTopology::Format::OPERA_SIM;
        topology.flightPs = m_lengths[1];
        topology.guardPs = m_lengths[2];
        topology.slotPs = m_lengths[0] + m_lengths[1] + m_lengths[2];
        if (m_slices % 3 != 0 || topology.slotPs == topology.guardPs)
        {
            throw m_table.ErrorAt(m_timingLine,
                                  "opera-sim's slices come in threes, and the first two take time");
        }
        const auto slotPs = static_cast<double>(topology.slotPs);
        m_file.paths.starts = {0,
                               static_cast<double>(m_lengths[0]) / slotPs,
                               static_cast<double>(m_lengths[0] + m_lengths[1]) / slotPs};
        m_file.reconfigures.resize(size_t{m_slices} / 3 * m_uplinks);
        for (size_t slice = 0; slice < m_slices; slice += 3)
        {
            AddMatchings(m_rows[slice]);
            const auto same = [&](size_t entry) { return m_rows[slice].peers[entry]; };
            for (uint32_t port = 0; port < m_uplinks; ++port)
            {
                const bool dark =
                    IsEverywhere(m_rows[slice + 2], port, [](size_t) { return DARK; });
                m_file.reconfigures[(slice + 3) % m_slices / 3 * m_uplinks + port] = dark;
                for (size_t later = slice + 1; later <= slice + (dark ? 1 : 3); ++later)
                {
                    if (const Row& row = m_rows[later % m_slices]; !IsEverywhere(row, port, same))
                    {
                        throw m_table.ErrorAt(row.line,
                                              "uplink ",
                                              port,
                                              " differs from line ",
                                              m_rows[slice].line,
                                              ", but may change only after a third slice in which "
                                              "it is -1 on every rack");
                    }
                }
            }
        }
    }

    void TakeUcmpSlices()
    {
        OrnTopology& topology = m_file.topology;
        topology.format = OrnTopology::Format::UCMP;
        topology.guardPs = m_lengths[1];
        if (m_lengths[0] == 0)
        {
            throw m_table.ErrorAt(m_timingLine, "a slice must be connected for some time");
        }
        // UCMP's runs replace such a length from their command line.
        topology.slotPs = m_lengths[0] >= ORN_PS_PER_SECOND ? 0 : m_lengths[0] + m_lengths[1];
        const int64_t parts = m_lengths.size() == 3 ? m_lengths[2] : 1;
        for (int64_t part = 0; part < parts; ++part)
        {
            m_file.paths.starts.push_back(static_cast<double>(part) / static_cast<double>(parts));
        }
        for (const Row& row : m_rows)
        {
            AddMatchings(row);
        }
        m_file.reconfigures.assign(m_file.peers.size(), true);
    }

    void ReadPaths()
    {
        bool more = Next();
        if (!more)
        {
            return;
        }
        auto& slices = m_file.paths.slices;
        const uint64_t count = m_file.peers.size() / m_uplinks * m_file.paths.starts.size();
        if (count * m_racks * m_racks > 3 * MOST_ENTRIES)
        {
            throw m_table.ErrorAt(m_timingLine, "the topology is too large");
        }
        slices.resize(count);
        std::shared_ptr<const OrnSlicePaths> last;
        while (more)
        {
            if (m_table.FilledSize() != 1)
            {
                throw m_table.Error("after the rows of ",
                                    m_slices,
                                    " slices, a line with one number must open a slice's paths");
            }
            const size_t slice = m_table.Count(0, slices.size() - 1);
            const uint64_t line = m_table.Line();
            if (slices[slice])
            {
                throw m_table.Error("the paths of slice ", slice, " are opened again");
            }
            m_paths.clear();
            while ((more = Next()) && m_table.FilledSize() != 1)
            {
                ReadPath(slice);
            }
            auto paths = std::make_shared<const OrnSlicePaths>(m_racks, m_paths);
            RequireAllPairs(*paths, slice, line);
            // The three slices of one of opera-sim's slots usually have the same paths.
            slices[slice] = last = last && *last == *paths ? last : paths;
        }
        if (const auto none = std::find(slices.begin(), slices.end(), nullptr);
            none != slices.end())
        {
            throw m_table.Error("the file ends without the paths of slice ", none - slices.begin());
        }
    }

    void RequireAllPairs(const OrnSlicePaths& paths, size_t slice, uint64_t line) const
    {
        for (uint32_t src = 0; src < m_racks; ++src)
        {
            for (uint32_t dst = 0; dst < m_racks; ++dst)
            {
                bool found = src == dst;
                paths.ForEach(OrnNodeId(src), OrnNodeId(dst), [&found](auto...) { found = true; });
                if (!found)
                {
                    throw m_table.ErrorAt(line,
                                          "slice ",
                                          slice,
                                          " has no path from rack ",
                                          src,
                                          " to rack ",
                                          dst);
                }
            }
        }
    }

    bool IsUplink(uint64_t port) const
    {
        return port >= m_downlinks && port - m_downlinks < m_uplinks;
    }

    void ReadPath(size_t slice)
    {
        const uint64_t line = m_table.Line();
        const size_t fields = m_table.FilledSize();
        OrnListedPath path{OrnNodeId(m_table.Count(0, m_racks - 1)),
                           OrnNodeId(m_table.Count(1, m_racks - 1)),
                           0,
                           {}};
        if (path.src == path.dst && fields == 2)
        {
            return;
        }
        if (!m_timed)
        {
            m_timed = m_file.topology.format == OrnTopology::Format::UCMP && fields > 3 &&
                      !IsUplink(m_table.Count(2));
        }
        path.minBytes = *m_timed ? m_table.Count(2) : 0;
        for (size_t column = *m_timed ? 3 : 2; column < fields; ++column)
        {
            const uint64_t port = m_table.Count(column);
            if (!IsUplink(port))
            {
                throw m_table.FieldError(column,
                                         "the uplinks are ports ",
                                         m_downlinks,
                                         " to ",
                                         m_downlinks + m_uplinks - 1,
                                         ", not ",
                                         port);
            }
            path.steps.emplace_back(port - m_downlinks);
        }
        if (path.steps.size() > OrnTimedRouting::MOST_HOPS)
        {
            throw m_table.Error("a path has at most ", OrnTimedRouting::MOST_HOPS, " hops");
        }
        if (*m_timed)
        {
            ReadHopSlices(slice, line, path.steps);
        }
        CheckPath(slice, line, path);
        m_paths.push_back(std::move(path));
    }

    /// Move each step to the slot that the next line gives it.
    void ReadHopSlices(size_t start, uint64_t line, OrnPath& steps)
    {
        Expect("the slices of the path's hops");
        if (m_table.FilledSize() != steps.size())
        {
            throw m_table.Error("the path of line ",
                                line,
                                " has a flow size and ",
                                steps.size(),
                                " hops, so this line needs as many slices, not ",
                                m_table.FilledSize());
        }
        const size_t count = m_file.paths.slices.size();
        const size_t parts = m_file.paths.starts.size();
        size_t slice = start;
        for (size_t hop = 0; hop < steps.size(); ++hop)
        {
            slice += (m_table.Count(hop, count - 1) + count - slice % count) % count;
            steps[hop] = OrnStep((slice / parts - start / parts) * m_uplinks + steps[hop]);
            if (steps[hop] > OrnSlicePaths::MOST_STEPS)
            {
                throw m_table.Error("the path takes too many slices");
            }
        }
    }

    void CheckPath(size_t slice, uint64_t line, const OrnListedPath& path) const
    {
        const bool opera = m_file.topology.format == OrnTopology::Format::OPERA_SIM;
        const size_t first = opera ? slice : slice / m_file.paths.starts.size();
        uint32_t rack = path.src;
        for (const OrnStep step : path.steps)
        {
            const size_t row = (first + step / m_uplinks) % m_slices;
            const uint32_t peer = m_rows[row].peers[size_t{rack} * m_uplinks + step % m_uplinks];
            if (peer == DARK || peer == rack)
            {
                throw m_table.ErrorAt(line,
                                      "the path leaves rack ",
                                      rack,
                                      " by port ",
                                      m_downlinks + step % m_uplinks,
                                      ", which has no circuit in line ",
                                      m_rows[row].line);
            }
            rack = peer;
        }
        if (rack != path.dst)
        {
            throw m_table.ErrorAt(line, "the path ends at rack ", rack, ", not ", path.dst);
        }
    }

    OrnTableReader& m_table;
    OrnTopologyFile m_file;
    uint32_t m_downlinks{0};
    uint32_t m_uplinks{0};
    uint32_t m_racks{0};
    uint32_t m_slices{0};
    uint64_t m_timingLine{0};
    std::vector<int64_t> m_lengths; ///< the timing, after the number of slices
    std::vector<Row> m_rows;
    std::optional<bool> m_timed; ///< paths have two lines; the first path tells
    std::vector<OrnListedPath> m_paths;
};

} // namespace

bool
OrnTopologyFile::IsAhead(const OrnTableReader& table)
{
    const auto rows = table.Peek();
    if (rows.empty() || OrnCountFilled(rows[0]) != 4)
    {
        return false;
    }
    const auto number = [&table](std::string_view field) {
        try
        {
            return OrnParseNumber(OrnPlainNumber(field, table.Dialect(), true));
        }
        catch (const OrnError&)
        {
            return 0.0L;
        }
    };
    // No node of a table of matchings has a number as high as the table is wide. The hosts of all
    // racks or a time does, so a fault in either line is still reported as a topology file's.
    const long double hosts = number(rows[0][0]);
    if (hosts == number(rows[0][1]) * number(rows[0][3]) &&
        std::all_of(rows.begin(), rows.end(), [hosts](const auto& row) {
            return static_cast<long double>(row.size()) <= hosts;
        }))
    {
        return true;
    }
    if (rows.size() < 2 || OrnCountFilled(rows[1]) < 3 || OrnCountFilled(rows[1]) > 4)
    {
        return false;
    }
    const auto width = static_cast<double>(std::max({rows[0].size(), rows[1].size(), size_t{999}}));
    return std::any_of(rows[1].begin() + 1, rows[1].end(), [&](std::string_view field) {
        return number(field) > width;
    });
}

OrnTopologyFile
OrnTopologyFile::Read(OrnTableReader& table)
{
    return TopologyReader(table).Read();
}

} // namespace ns3
