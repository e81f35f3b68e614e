// SPDX-License-Identifier: GPL-2.0-only

#include "../base/orn-table-syntax.h"
#include "orn-column.h"
#include "orn-csv-line.h"
#include "orn-results-tables.h"

#include "ns3/orn-collectives.h"

#include <algorithm>
#include <set>

namespace ns3
{

namespace
{

struct CollectiveRow
{
    uint64_t number;
    const OrnCollective* collective;
    OrnCollectiveTime time;

    OrnValue GetRate(double bits) const
    {
        return time.endPs < 0 ? OrnValue()
                              : OrnRatio(bits, OrnInSeconds(time.endPs - time.startPs));
    }
};

const OrnColumns<CollectiveRow> COLLECTIVE_COLUMNS{
    {"collective", "", &CollectiveRow::number},
    {"kind", "", [](auto& row) { return OrnCollectiveKinds().at(size_t(row.collective->kind)); }},
    {"hosts", "hosts", [](auto& row) { return row.collective->hosts.size(); }},
    {"bytes", "bytes", [](auto& row) { return row.collective->bytes; }},
    {"start_s", "s", [](auto& row) { return OrnSecondsOrNull(row.time.startPs); }},
    {"time_s",
     "s",
     [](auto& row) {
         return OrnSecondsOrNull(row.time.endPs < 0 ? -1 : row.time.endPs - row.time.startPs);
     }},
    {"algorithm_bandwidth_bps",
     "bit/s",
     [](auto& row) { return row.GetRate(8 * double(row.collective->bytes)); }},
    {"bus_bandwidth_bps",
     "bit/s",
     [](auto& row) { return row.GetRate(OrnJobFigures::GetBusBits(*row.collective)); }},
    {"name", "", [](auto& row) { return OrnOnOneLine(row.collective->name); }},
};

/// Times in which a host does something: from and until.
class BusyTimes
{
  public:
    void Add(int64_t fromPs, int64_t toPs)
    {
        if (fromPs < toPs)
        {
            m_spans.emplace_back(fromPs, toPs);
        }
    }

    void Add(const BusyTimes& other)
    {
        m_spans.insert(m_spans.end(), other.m_spans.begin(), other.m_spans.end());
    }

    /// Join those that overlap. @return how long they last together
    int64_t Unite()
    {
        std::sort(m_spans.begin(), m_spans.end());
        size_t kept = 0;
        int64_t totalPs = 0;
        for (const auto& [fromPs, toPs] : m_spans)
        {
            if (kept == 0 || fromPs > m_spans[kept - 1].second)
            {
                totalPs += toPs - fromPs;
                m_spans[kept++] = {fromPs, toPs};
            }
            else if (int64_t& endPs = m_spans[kept - 1].second; toPs > endPs)
            {
                totalPs += toPs - endPs;
                endPs = toPs;
            }
        }
        m_spans.resize(kept);
        return totalPs;
    }

    /// Add to each bin the time that falls between its edges. The edges span all the times.
    void Spread(const std::vector<int64_t>& edges, std::vector<double>& bins) const
    {
        for (const auto& [fromPs, toPs] : m_spans)
        {
            size_t bin = std::upper_bound(edges.begin(), edges.end(), fromPs) - edges.begin() - 1;
            for (; edges[bin] < toPs; ++bin)
            {
                bins[bin] += double(std::min(toPs, edges[bin + 1]) - std::max(fromPs, edges[bin]));
            }
        }
    }

  private:
    std::vector<std::pair<int64_t, int64_t>> m_spans;
};

struct JobHostRow
{
    uint64_t host{0};
    bool used{false};
    BusyTimes computing{};
    BusyTimes communicating{};
    BusyTimes critical{};
    int64_t computingPs{0};
    int64_t communicatingPs{0};
    int64_t exposedPs{0};
    int64_t criticalPs{0};
    uint64_t sent{0};
    uint64_t received{0};
    int64_t endPs{0}; ///< ORN_NOT_STARTED if one of its operations has not ended
};

const OrnColumns<JobHostRow> JOB_HOST_COLUMNS{
    {"host", "", &JobHostRow::host},
    {"computing_s", "s", [](auto& row) { return OrnInSeconds(row.computingPs); }},
    {"communicating_s", "s", [](auto& row) { return OrnInSeconds(row.communicatingPs); }},
    {"exposed_s", "s", [](auto& row) { return OrnInSeconds(row.exposedPs); }},
    {"critical_s", "s", [](auto& row) { return OrnInSeconds(row.criticalPs); }},
    {"bytes_sent", "bytes", &JobHostRow::sent},
    {"bytes_received", "bytes", &JobHostRow::received},
    {"end_s",
     "s",
     [](auto& row) { return OrnSecondsOrNull(row.endPs == ORN_NOT_STARTED ? -1 : row.endPs); }},
};

/// What some hosts do for a while, as shares of that time.
struct JobTimelineRow
{
    uint64_t firstHost;
    uint64_t lastHost;
    int64_t fromPs;
    int64_t toPs;
    std::array<double, 3> shares;
};

const OrnColumns<JobTimelineRow> JOB_TIMELINE_COLUMNS{
    {"first_host", "", &JobTimelineRow::firstHost},
    {"last_host", "", &JobTimelineRow::lastHost},
    {"from_s", "s", [](auto& row) { return OrnInSeconds(row.fromPs); }},
    {"to_s", "s", [](auto& row) { return OrnInSeconds(row.toPs); }},
    {"computing", "", [](auto& row) { return row.shares[0]; }},
    {"communicating", "", [](auto& row) { return row.shares[1]; }},
    {"critical", "", [](auto& row) { return row.shares[2]; }},
};

/// @return when an operation that has started ended; if it has not, when the run did
int64_t
EndInRun(const OrnRunRecord& record, const OrnOperationResult& result)
{
    return result.endPs >= 0 ? result.endPs : std::max(record.endPs, result.startPs);
}

/// @return the hosts that the job uses
std::vector<JobHostRow>
ListJobHosts(const OrnRunRecord& record)
{
    const OrnWorkload& workload = record.workload;
    std::vector<JobHostRow> hosts;
    const auto note = [&](uint32_t host, uint32_t operation, auto what) {
        hosts.resize(std::max<size_t>(hosts.size(), host + size_t{1}));
        JobHostRow& row = hosts[host];
        const OrnOperationResult& result = record.operations[operation];
        row.host = host;
        row.used = true;
        row.endPs = std::max(row.endPs, result.endPs < 0 ? ORN_NOT_STARTED : result.endPs);
        if (result.startPs >= 0)
        {
            (row.*what).Add(result.startPs, EndInRun(record, result));
        }
    };
    for (uint32_t i = 0; i < workload.operations.size(); ++i)
    {
        const OrnOperation& operation = workload.operations[i];
        if (operation.kind != OrnOperation::Kind::TRANSFER)
        {
            note(operation.host, i, &JobHostRow::computing);
        }
        if (record.job.critical[i])
        {
            note(operation.host, i, &JobHostRow::critical);
        }
    }
    for (size_t i = 0; i < workload.flows.size(); ++i)
    {
        if (const OrnFlow& flow = workload.flows[i]; flow.operation != ORN_NONE)
        {
            note(flow.src, flow.operation, &JobHostRow::communicating);
            note(flow.dst, flow.operation, &JobHostRow::communicating);
            hosts[flow.src].sent += record.results[i].bytesDelivered;
            hosts[flow.dst].received += record.results[i].bytesDelivered;
        }
    }
    hosts.erase(std::remove_if(hosts.begin(), hosts.end(), [](auto& row) { return !row.used; }),
                hosts.end());
    for (JobHostRow& row : hosts)
    {
        row.computingPs = row.computing.Unite();
        row.communicatingPs = row.communicating.Unite();
        row.criticalPs = row.critical.Unite();
        BusyTimes either = row.computing;
        either.Add(row.communicating);
        row.exposedPs = either.Unite() - row.computingPs;
    }
    return hosts;
}

/// @return every time at which an operation starts or ends, or even steps if those are too many
std::vector<int64_t>
ChooseTimelineEdges(const OrnRunRecord& record)
{
    std::set<int64_t> times;
    int64_t lastPs = 0;
    for (const OrnOperationResult& result : record.operations)
    {
        if (result.startPs >= 0)
        {
            lastPs = std::max(lastPs, EndInRun(record, result));
        }
        if (result.startPs >= 0 && times.size() <= ORN_MOST_JOB_BINS + 1)
        {
            times.insert({result.startPs, EndInRun(record, result)});
        }
    }
    if (times.size() <= ORN_MOST_JOB_BINS + 1)
    {
        return {times.begin(), times.end()};
    }
    const int64_t lengthPs = lastPs - record.job.startPs;
    std::vector<int64_t> edges;
    for (int64_t bin = 0, bins = ORN_MOST_JOB_BINS; bin <= bins; ++bin)
    {
        edges.push_back(record.job.startPs + lengthPs / bins * bin + lengthPs % bins * bin / bins);
    }
    return edges;
}

std::vector<JobTimelineRow>
ListJobTimeline(const std::vector<JobHostRow>& hosts, const std::vector<int64_t>& edges)
{
    std::vector<JobTimelineRow> rows;
    const size_t size = (hosts.size() + ORN_MOST_JOB_GROUPS - 1) / ORN_MOST_JOB_GROUPS;
    for (size_t first = 0; first < hosts.size(); first += size)
    {
        const size_t end = std::min(first + size, hosts.size());
        std::array<std::vector<double>, 3> bins;
        bins.fill(std::vector<double>(edges.size()));
        for (size_t host = first; host < end; ++host)
        {
            hosts[host].computing.Spread(edges, bins[0]);
            hosts[host].communicating.Spread(edges, bins[1]);
            hosts[host].critical.Spread(edges, bins[2]);
        }
        for (size_t bin = 0; bin + 1 < edges.size(); ++bin)
        {
            const auto lengthPs = double(edges[bin + 1] - edges[bin]);
            const double allPs = lengthPs * double(end - first);
            const std::array shares{bins[0][bin] / allPs,
                                    bins[1][bin] / allPs,
                                    bins[2][bin] / lengthPs};
            if (bin == 0 || shares != rows.back().shares)
            {
                rows.push_back({hosts[first].host, hosts[end - 1].host, edges[bin], 0, shares});
            }
            rows.back().toPs = edges[bin + 1];
        }
    }
    return rows;
}

} // namespace

void
OrnTabulateJob(const OrnRunRecord& record, OrnResults& results)
{
    if (record.operations.empty())
    {
        return;
    }
    std::vector<CollectiveRow> collectives;
    for (size_t i = 0; i < record.job.collectives.size(); ++i)
    {
        collectives.push_back({i, &record.workload.collectives[i], record.job.collectives[i]});
    }
    if (!collectives.empty())
    {
        results.collectives = OrnTableOf(COLLECTIVE_COLUMNS, collectives);
    }
    const std::vector<JobHostRow> hosts = ListJobHosts(record);
    results.jobHosts = OrnTableOf(JOB_HOST_COLUMNS, hosts);
    results.jobTimeline =
        OrnTableOf(JOB_TIMELINE_COLUMNS, ListJobTimeline(hosts, ChooseTimelineEdges(record)));
}

void
OrnWriteEachOperation(OrnAtomicFile& file, const OrnRunRecord& record)
{
    static const std::array<std::string, 3> kinds{"transfer", "computation", "join"};
    const std::vector<OrnOperation>& operations = record.workload.operations;
    // As an unsigned number, the start of one that has not started comes last.
    std::vector<std::tuple<uint32_t, uint64_t, uint32_t>> order(operations.size());
    for (uint32_t i = 0; i < order.size(); ++i)
    {
        order[i] = {operations[i].host, record.operations[i].startPs, i};
    }
    std::sort(order.begin(), order.end());
    file.Write("host,id,kind,start_s,end_s,critical,stream,collective\n");
    OrnCsvLine line;
    const auto add = [&line](auto field) {
        line(field);
        line.text += ',';
    };
    for (const auto& each : order)
    {
        const uint32_t i = std::get<2>(each);
        line.text.clear();
        add(uint64_t{operations[i].host});
        add(operations[i].id);
        add(&kinds.at(static_cast<size_t>(operations[i].kind)));
        add(OrnCsvTime{record.operations[i].startPs});
        add(OrnCsvTime{record.operations[i].endPs});
        add(uint64_t{record.job.critical[i]});
        for (const uint32_t number : {operations[i].stream, operations[i].collective})
        {
            number == ORN_NONE ? add(OrnCsvTime{-1}) : add(uint64_t{number});
        }
        line.text.back() = '\n';
        file.Write(line.text);
    }
}

} // namespace ns3
