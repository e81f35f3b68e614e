// SPDX-License-Identifier: GPL-2.0-only

#include "orn-stats.h"

#include <algorithm>

namespace ns3
{

void
OrnStats::Merge(const OrnStats& other)
{
    cellsInjected += other.cellsInjected;
    cellsDelivered += other.cellsDelivered;
    cellsDropped += other.cellsDropped;
    cellsInFabric += other.cellsInFabric;
    cellsMarked += other.cellsMarked;
    cellsDetoured += other.cellsDetoured;
    controlCells += other.controlCells;
    hopsSimulated += other.hopsSimulated;
    hops += other.hops;
    latencySum += other.latencySum;
    latencyMax = std::max(latencyMax, other.latencyMax);
    queueMax = std::max(queueMax, other.queueMax);
    nodeBufferMax = std::max(nodeBufferMax, other.nodeBufferMax);
    busySlots = std::max(busySlots, other.busySlots);
    latencyBins.resize(std::max(latencyBins.size(), other.latencyBins.size()));
    for (size_t bin = 0; bin < other.latencyBins.size(); ++bin)
    {
        latencyBins[bin] += other.latencyBins[bin];
    }
}

} // namespace ns3
