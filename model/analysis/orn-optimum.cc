// SPDX-License-Identifier: GPL-2.0-only

#include "orn-optimum.h"

#include "../base/orn-log.h"
#ifdef ORN_HAVE_GLPK

#include "../design/orn-path-check.h"
#include "../design/orn-plain-vlb.h"
#include "orn-cheapest-path.h"
#include "orn-link-table.h"

#include <cmath>
#include <glpk.h>
#include <map>

namespace ns3
{

namespace
{

/// The denominator of values that have no small one.
constexpr int64_t PROGRAM_GRID = int64_t{1} << 34;

/// Simplex steps, over all rounds, after which the solver is taken to be stuck.
constexpr int MAX_SIMPLEX_STEPS = 1'000'000;

/// @return a small common denominator of values that a solver has rounded, or else PROGRAM_GRID
int64_t
FindDenominator(const std::vector<double>& values)
{
    constexpr int64_t MOST = 1 << 22;
    int64_t common = 1;
    for (const double value : values)
    {
        const auto fits = [value](int64_t bottom) {
            const auto scale = static_cast<double>(bottom);
            return std::abs(std::remainder(value * scale, 1.0)) < std::min(1e-6, 1e-9 * scale);
        };
        const int64_t step = common;
        while (!fits(common))
        {
            common += step;
            if (common > MOST)
            {
                return PROGRAM_GRID;
            }
        }
    }
    return common;
}

/**
 * The paper's program, which has a variable for every path. Paths are added as the dual finds them
 * worth having, and the constraint of a pair and a link when a path of the pair first uses it.
 *
 * Averaging an optimal routing over all translations keeps it optimal, so an invariant schedule
 * needs only the paths and the links of node 0.
 */
class RoutingProgram
{
  public:
    RoutingProgram(const OrnSchedule& schedule, uint32_t latency)
        : m_schedule(schedule),
          m_table(schedule),
          m_latency(latency),
          m_nodes(schedule.GetNNodes()),
          m_sources(schedule.IsTranslationInvariant() ? 1 : m_nodes),
          m_links(m_sources * m_table.GetNSteps()),
          m_problem(glp_create_prob(), glp_delete_prob)
    {
        m_rowOf.resize(m_links * m_nodes * m_nodes);
        m_prices.resize(m_rowOf.size());
        glp_set_obj_dir(m_problem.get(), GLP_MAX);
        // Column 1 is the rate; then come each link's prices of the sources and the destinations.
        AddColumn({});
        glp_set_obj_coef(m_problem.get(), 1, 1);
        for (uint64_t link = 0; link < m_links; ++link)
        {
            const int capacity = AddRow(GLP_UP, 1, {});
            for (uint32_t i = 0; i < 2 * m_nodes; ++i)
            {
                AddColumn({{capacity, 1}});
            }
        }
        for (uint32_t pair = 0; pair < m_sources * m_nodes; ++pair)
        {
            const OrnNodeId src(pair / m_nodes);
            const OrnNodeId dst(pair % m_nodes);
            for (uint32_t slot = 0; src != dst && slot < schedule.GetPeriod(); ++slot)
            {
                m_requests.push_back({src, dst, OrnSlot(slot), AddRow(GLP_FX, 0, {{1, -1}}), {}});
            }
        }
    }

    void Solve()
    {
        glp_smcp settings;
        glp_init_smcp(&settings);
        settings.msg_lev = GLP_MSG_OFF;
        for (bool first = true; AddPaths(first); first = false)
        {
            settings.it_lim = std::max(0, MAX_SIMPLEX_STEPS - glp_get_it_cnt(m_problem.get()));
            if (glp_simplex(m_problem.get(), &settings) != 0 ||
                glp_get_status(m_problem.get()) != GLP_OPT)
            {
                throw OrnError("GLPK found no optimum; use fewer nodes or a shorter latency");
            }
            for (size_t i = 0; i < m_rowOf.size(); ++i)
            {
                const double dual =
                    m_rowOf[i] == 0 ? 0 : glp_get_row_dual(m_problem.get(), m_rowOf[i]);
                m_prices[i] = std::max(dual, 0.0);
            }
        }
    }

    std::vector<OrnTableRouting::Row> GetRouting() const
    {
        const double rate = glp_get_col_prim(m_problem.get(), 1);
        const auto share = [&](int column) {
            return std::max(glp_get_col_prim(m_problem.get(), column) / rate, 0.0);
        };
        std::vector<double> shares;
        for (const Request& request : m_requests)
        {
            for (const auto& [path, column] : request.columns)
            {
                shares.push_back(share(column));
            }
        }
        const int64_t total = FindDenominator(shares);
        std::vector<OrnTableRouting::Row> rows;
        for (const Request& request : m_requests)
        {
            // Rounding the running sum makes every request's weights add up to the same total.
            double all = 0;
            for (const auto& [path, column] : request.columns)
            {
                all += share(column);
            }
            double sum = 0;
            uint64_t given = 0;
            for (const auto& [path, column] : request.columns)
            {
                sum += share(column);
                const uint64_t weight =
                    std::llround(sum / all * static_cast<double>(total)) - given;
                given += weight;
                for (uint32_t shift = 0; weight != 0 && shift < m_nodes / m_sources; ++shift)
                {
                    rows.push_back({m_schedule.Add(request.src, OrnNodeId(shift)),
                                    m_schedule.Add(request.dst, OrnNodeId(shift)),
                                    request.slot,
                                    weight,
                                    path});
                }
            }
        }
        return rows;
    }

    OrnLinkCosts GetCosts() const
    {
        const double most = *std::max_element(m_prices.begin(), m_prices.end());
        std::vector<double> prices = m_prices;
        for (double& price : prices)
        {
            price /= most;
        }
        const auto scale = static_cast<double>(FindDenominator(prices));
        OrnLinkCosts costs;
        for (uint32_t pair = 0; pair < m_nodes * m_nodes; ++pair)
        {
            for (uint64_t link = 0; link < m_nodes * m_table.GetNSteps(); ++link)
            {
                const size_t index = GetConstraint(OrnNodeId(pair / m_nodes),
                                                   OrnNodeId(pair % m_nodes),
                                                   m_table.GetLink(link).node,
                                                   OrnStep(link % m_table.GetNSteps()));
                costs.push_back(std::llround(prices[index] * scale));
            }
        }
        return costs;
    }

  private:
    /// The entries of a row or column, by position.
    using Entries = std::map<int, double>;

    /// The traffic of one source, destination and start.
    struct Request
    {
        OrnNodeId src;
        OrnNodeId dst;
        OrnSlot slot;
        int row;
        std::map<std::vector<OrnStep>, int> columns;
    };

    template <typename Setter>
    void SetEntries(Setter set, int position, const Entries& entries)
    {
        // GLPK counts from 1.
        std::vector<int> positions(1);
        std::vector<double> values(1);
        for (const auto& [other, value] : entries)
        {
            positions.push_back(other);
            values.push_back(value);
        }
        set(m_problem.get(), position, entries.size(), positions.data(), values.data());
    }

    int AddRow(int type, double bound, const Entries& entries)
    {
        const int row = glp_add_rows(m_problem.get(), 1);
        glp_set_row_bnds(m_problem.get(), row, type, bound, bound);
        SetEntries(glp_set_mat_row, row, entries);
        return row;
    }

    int AddColumn(const Entries& entries)
    {
        const int column = glp_add_cols(m_problem.get(), 1);
        glp_set_col_bnds(m_problem.get(), column, GLP_LO, 0, 0);
        SetEntries(glp_set_mat_col, column, entries);
        return column;
    }

    size_t GetConstraint(OrnNodeId src, OrnNodeId dst, OrnNodeId at, OrnStep step) const
    {
        if (m_sources == 1)
        {
            src = m_schedule.Subtract(src, at);
            dst = m_schedule.Subtract(dst, at);
            at = OrnNodeId(0);
        }
        return (m_table.GetIndex(at, step) * m_nodes + src) * m_nodes + dst;
    }

    int GetRow(size_t constraint)
    {
        if (m_rowOf[constraint] == 0)
        {
            const int first = 2 + constraint / m_nodes / m_nodes * 2 * m_nodes;
            const int source = first + constraint / m_nodes % m_nodes;
            const int destination = first + m_nodes + constraint % m_nodes;
            m_rowOf[constraint] = AddRow(GLP_UP, 0, {{source, -1}, {destination, -1}});
        }
        return m_rowOf[constraint];
    }

    /// @return true if some request had a path that costs less than the dual allows
    bool AddPaths(bool first)
    {
        constexpr auto GRID = static_cast<double>(PROGRAM_GRID);
        bool added = false;
        for (Request& request : m_requests)
        {
            const auto constraint = [&](OrnNodeId at, OrnStep step) {
                return GetConstraint(request.src, request.dst, at, step);
            };
            // The 1 breaks ties in favour of fewer hops.
            const auto cost = [&](OrnNodeId at, OrnStep step) {
                return static_cast<int64_t>(m_prices[constraint(at, step)] * GRID) + 1;
            };
            const OrnPricedPath best = OrnFindCheapestPath(m_schedule,
                                                           request.src,
                                                           request.dst,
                                                           request.slot,
                                                           m_latency,
                                                           cost);
            const double allowed = -glp_get_row_dual(m_problem.get(), request.row) * GRID;
            if (!first && (static_cast<double>(best.cost) >= allowed ||
                           request.columns.count(best.path) != 0))
            {
                continue;
            }
            Entries entries{{request.row, 1}};
            OrnFollowPath(
                m_schedule,
                request.src,
                request.dst,
                m_schedule.GetStep(request.slot),
                best.path,
                [&](OrnNodeId at, OrnStep step) { ++entries[GetRow(constraint(at, step))]; });
            request.columns[best.path] = AddColumn(entries);
            added = true;
        }
        return added;
    }

    const OrnSchedule& m_schedule;
    OrnLinkTable m_table;
    uint32_t m_latency;
    uint32_t m_nodes;
    uint32_t m_sources;
    uint64_t m_links;
    std::unique_ptr<glp_prob, void (*)(glp_prob*)> m_problem;
    std::vector<Request> m_requests;
    std::vector<int> m_rowOf;     ///< by link, source and destination; 0 until it is needed
    std::vector<double> m_prices; ///< the duals of those rows
};

std::vector<OrnTableRouting::Row>
ListUniformPaths(const OrnRouting& routing)
{
    const uint32_t nodes = routing.GetSchedule().GetNNodes();
    std::vector<OrnTableRouting::Row> rows;
    for (uint32_t key = 0; key < nodes * nodes * routing.GetSchedule().GetPeriod(); ++key)
    {
        const OrnNodeId src(key % nodes);
        const OrnNodeId dst(key / nodes % nodes);
        const OrnSlot slot(key / nodes / nodes);
        for (uint32_t choice = 0; choice < routing.CountPaths(src, dst, slot); ++choice)
        {
            const OrnPath path = routing.GetPath(src, dst, slot, choice);
            rows.push_back({src, dst, slot, 1, {path.begin(), path.end()}});
        }
    }
    return rows;
}

} // namespace

OrnOptimum
OrnOptimizeRouting(Ptr<const OrnSchedule> schedule, uint32_t latency)
{
    OrnRequireSmallProgram(*schedule);
    if (latency > ORN_MAX_PROGRAM_LATENCY)
    {
        throw OrnTooLargeError("the linear program allows a latency of at most ",
                               ORN_MAX_PROGRAM_LATENCY,
                               " slots");
    }
    RoutingProgram program(*schedule, latency);
    program.Solve();
    OrnOptimum optimum;
    optimum.routing = CreateObject<OrnTableRouting>();
    const auto adopt = [&](std::vector<OrnTableRouting::Row> rows) {
        optimum.routing->SetRows(std::move(rows));
        optimum.routing->Build(schedule);
        optimum.certificate = OrnCertify(*optimum.routing);
    };
    adopt(program.GetRouting());
    // Where VLB is itself optimal, rounding can leave the solver's routing a hair below it.
    const Ptr<OrnRouting> vlb = OrnMakeVlb(schedule);
    const OrnCertificate plain = OrnCertify(*vlb);
    if (plain.maxLatency <= latency && plain.throughput > optimum.certificate.throughput)
    {
        adopt(ListUniformPaths(*vlb));
    }
    optimum.costs = program.GetCosts();
    optimum.upperBound = OrnCheckDual(*schedule, latency, optimum.costs);
    NS_LOG_INFO("the optimum within " << latency << " slots is from "
                                      << optimum.certificate.throughput << " to "
                                      << optimum.upperBound);
    return optimum;
}

} // namespace ns3

#else

ns3::OrnOptimum
ns3::OrnOptimizeRouting(Ptr<const OrnSchedule> /* schedule */, uint32_t /* latency */)
{
    throw OrnError("the linear program needs GLPK; install it (Debian: libglpk-dev) and rebuild");
}

#endif

void
ns3::OrnRequireSmallProgram(const OrnSchedule& schedule)
{
    const double nodes = schedule.GetNNodes();
    const double size = nodes * nodes * (schedule.IsTranslationInvariant() ? 1 : nodes) *
                        schedule.GetPeriod() * schedule.GetNUplinks();
    if (size > ORN_MAX_PROGRAM_SIZE)
    {
        throw OrnTooLargeError("the linear program would have ",
                               size,
                               " constraints and the limit is ",
                               ORN_MAX_PROGRAM_SIZE,
                               "; use fewer nodes or a shorter period");
    }
}
