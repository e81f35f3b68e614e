// SPDX-License-Identifier: GPL-2.0-only

#include "orn-ideal-time.h"

#include "../model/fabric/orn-racks.h"

#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/orn-net-device.h"

#include <cmath>
#include <map>
#include <queue>

namespace ns3
{

namespace
{

/// How fast a device sends.
struct IdealLink
{
    explicit IdealLink(uint64_t bitsPerSecond)
        : bitsPerSecond(static_cast<double>(bitsPerSecond))
    {
    }

    explicit IdealLink(const OrnCircuitChannel& channel)
        : tickBytes(1.0 * channel.GetPayloadSize() *
                    channel.GetRouting()->GetSchedule().GetNUplinks()),
          tickPs(static_cast<double>(channel.GetCellPicoseconds())),
          bitsPerSecond(tickBytes * 8e12 / tickPs)
    {
    }

    /// @return the picoseconds that so many bytes take; a fabric sends whole cells, but for NDP
    double GetSending(double bytes, bool ndp = false) const
    {
        return tickBytes > 0 && !ndp ? std::ceil(bytes / tickBytes) * tickPs
                                     : bytes * 8e12 / bitsPerSecond;
    }

    double tickBytes{0};
    double tickPs{0};
    double bitsPerSecond;
};

bool
SendsBytes(const OrnFlow& flow)
{
    return flow.bytes != 0 && flow.src != flow.dst;
}

bool
IsNdpFlow(const OrnWorkload& workload, const OrnFlow& flow)
{
    return flow.transport > OrnTransport::CELL && workload.GetTransportName(flow) == "ndp";
}

int64_t
IdealOf(double sendingPs, int64_t delayPs)
{
    return std::llround(std::min(sendingPs, 0x1p62)) + delayPs;
}

/// @return the delay between a device and its fabric's switch; 0 for any other device
int64_t
GetFibreDelay(Ptr<const NetDevice> device)
{
    const auto onFabric = DynamicCast<const OrnNetDevice>(device);
    return onFabric ? onFabric->GetDelayPicoseconds() : 0;
}

int64_t
IdealInNetwork(const OrnNetwork& network, const OrnFlow& flow, bool ndp)
{
    const auto bytes = static_cast<double>(flow.bytes);
    double sending = 0;
    int64_t delay = 0;
    if (flow.src / network.hostsPerNode != flow.dst / network.hostsPerNode)
    {
        sending = network.packetSwitch
                      ? IdealLink(network.switchLinks.bitsPerSecond).GetSending(bytes)
                      : 0;
        delay = network.packetSwitch ? 2 * network.switchLinks.delayPs : INT64_MAX;
        if (network.channel)
        {
            const IdealLink fabric(*network.channel);
            sending = network.packetSwitch
                          ? 1 / (1 / sending + fabric.tickBytes / bytes / fabric.tickPs)
                          : fabric.GetSending(bytes, ndp);
            delay =
                std::min(delay,
                         network.channel->GetDelayPicoseconds() +
                             GetFibreDelay(network.devices.Get(flow.src / network.hostsPerNode)) +
                             GetFibreDelay(network.devices.Get(flow.dst / network.hostsPerNode)));
        }
    }
    if (network.hostLinks.bitsPerSecond != 0)
    {
        sending = std::max(sending, IdealLink(network.hostLinks.bitsPerSecond).GetSending(bytes));
        delay += 2 * network.hostLinks.delayPs;
    }
    return IdealOf(sending, delay);
}

/// The simulation's nodes and, after them, its channels, with a way from each node onto its
/// channels.
class IdealGraph
{
  public:
    /// The best that paths to a node offer.
    struct Reach
    {
        const IdealLink* narrowest; ///< on the widest path; null if there is none
        int64_t delayPs;            ///< of the shortest
    };

    IdealGraph()
        : m_edges(NodeList::GetNNodes())
    {
        std::map<uint32_t, size_t> vertices;
        for (uint32_t id = 0; id < NodeList::GetNNodes(); ++id)
        {
            const Ptr<Node> node = NodeList::GetNode(id);
            if (const auto host = node->GetObject<OrnRackHost>(); host && node->GetNDevices() == 0)
            {
                const OrnRacks& racks = *host->racks;
                const size_t rack =
                    racks.devices.Get(host->index / racks.hostsPerNode)->GetNode()->GetId();
                const IdealLink link(racks.links.bitsPerSecond);
                m_edges[id].push_back({rack, link, racks.links.delayPs, racks.links.delayPs});
                m_edges[rack].push_back({id, link, racks.links.delayPs});
            }
            for (uint32_t i = 0; i < node->GetNDevices(); ++i)
            {
                const Ptr<NetDevice> device = node->GetDevice(i);
                if (std::optional<Edge> edge = EdgeOf(*device))
                {
                    edge->to = vertices.try_emplace(device->GetChannel()->GetId(), m_edges.size())
                                   .first->second;
                    m_edges.resize(std::max(m_edges.size(), edge->to + 1));
                    edge->fibrePs = GetFibreDelay(device);
                    edge->delayPs += edge->fibrePs;
                    m_edges[id].push_back(*edge);
                    m_edges[edge->to].push_back({id, std::nullopt, edge->fibrePs});
                }
            }
        }
    }

    /// Quickest if calls for one source come together.
    Reach Find(size_t src, size_t dst)
    {
        // The nodes of a lone fabric, which may be very many, need no search.
        if (m_edges[src].size() == 1 && m_edges[dst].size() == 1 &&
            m_edges[src][0].to == m_edges[dst][0].to)
        {
            return {&*m_edges[src][0].link, m_edges[src][0].delayPs + m_edges[dst][0].fibrePs};
        }
        if (src != m_source)
        {
            m_source = src;
            m_widest = Search([](const Path& path, const Edge& edge) {
                const double slowness = edge.link ? 1 / edge.link->bitsPerSecond : 0;
                return slowness > path.cost ? Path{slowness, &*edge.link} : path;
            });
            m_shortest = Search([](const Path& path, const Edge& edge) {
                return Path{path.cost + static_cast<double>(edge.delayPs), nullptr};
            });
        }
        const IdealLink* narrowest = m_widest[dst].narrowest;
        return {narrowest, narrowest != nullptr ? std::llround(m_shortest[dst].cost) : 0};
    }

  private:
    struct Edge
    {
        size_t to;
        std::optional<IdealLink> link; ///< none from a channel to its nodes
        int64_t delayPs;
        int64_t fibrePs{0}; ///< the part of the delay that the way back has too
    };

    struct Path
    {
        double cost;
        const IdealLink* narrowest;
    };

    static std::optional<Edge> EdgeOf(const NetDevice& device)
    {
        const Ptr<Channel> channel = device.GetChannel();
        if (const auto fabric = DynamicCast<OrnCircuitChannel>(channel))
        {
            return Edge{0, IdealLink(*fabric), fabric->GetDelayPicoseconds()};
        }
        DataRateValue rate;
        TimeValue delay;
        if (channel && channel->GetAttributeFailSafe("Delay", delay) &&
            (device.GetAttributeFailSafe("DataRate", rate) ||
             channel->GetAttributeFailSafe("DataRate", rate)) &&
            rate.Get().GetBitRate() != 0)
        {
            return Edge{0, IdealLink(rate.Get().GetBitRate()), delay.Get().GetPicoSeconds()};
        }
        return std::nullopt;
    }

    /// Dijkstra's search from the source, for any cost that a further edge cannot lower.
    template <typename Extend>
    std::vector<Path> Search(Extend extend) const
    {
        std::vector<Path> best(m_edges.size(), {INFINITY, nullptr});
        using Entry = std::pair<double, size_t>;
        std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
        best[m_source].cost = 0;
        for (open.emplace(0, m_source); !open.empty();)
        {
            const auto [cost, vertex] = open.top();
            open.pop();
            for (size_t i = 0; cost == best[vertex].cost && i < m_edges[vertex].size(); ++i)
            {
                const Edge& edge = m_edges[vertex][i];
                if (const Path path = extend(best[vertex], edge); path.cost < best[edge.to].cost)
                {
                    best[edge.to] = path;
                    open.emplace(path.cost, edge.to);
                }
            }
        }
        return best;
    }

    std::vector<std::vector<Edge>> m_edges;
    size_t m_source{SIZE_MAX};
    std::vector<Path> m_widest;
    std::vector<Path> m_shortest;
};

} // namespace

std::vector<int64_t>
OrnIdealTimes(const OrnNetwork& network, const OrnWorkload& workload)
{
    std::vector<int64_t> times;
    times.reserve(workload.flows.size());
    for (const OrnFlow& flow : workload.flows)
    {
        times.push_back(SendsBytes(flow) ? IdealInNetwork(network, flow, IsNdpFlow(workload, flow))
                                         : 0);
    }
    return times;
}

std::vector<int64_t>
OrnIdealTimes(const NodeContainer& hosts, const OrnWorkload& workload)
{
    std::vector<std::vector<size_t>> bySource(hosts.GetN());
    for (size_t i = 0; i < workload.flows.size(); ++i)
    {
        if (SendsBytes(workload.flows[i]))
        {
            bySource[workload.flows[i].src].push_back(i);
        }
    }
    IdealGraph graph;
    std::vector<int64_t> times(workload.flows.size());
    for (const std::vector<size_t>& flows : bySource)
    {
        for (const size_t i : flows)
        {
            const OrnFlow& flow = workload.flows[i];
            const auto [link, delayPs] =
                graph.Find(hosts.Get(flow.src)->GetId(), hosts.Get(flow.dst)->GetId());
            times[i] = link != nullptr ? IdealOf(link->GetSending(static_cast<double>(flow.bytes),
                                                                  IsNdpFlow(workload, flow)),
                                                 delayPs)
                                       : -1;
        }
    }
    return times;
}

} // namespace ns3
