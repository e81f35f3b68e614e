// SPDX-License-Identifier: GPL-2.0-only

#include "run-progress.h"

#include "ns3/packet.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <sstream>
#include <unistd.h>

namespace ns3::orncli
{

RunProgress::RunProgress(const RunNetwork& network,
                         const OrnWorkload& workload,
                         int64_t stopPs,
                         double share)
    : m_channel(network.channel),
      m_stopPs(stopPs),
      m_terminal(isatty(STDERR_FILENO) != 0)
{
    const double payload = m_channel ? m_channel->GetPayloadSize() : 1;
    for (const OrnFlow& flow : workload.flows)
    {
        // Headers and acknowledgements add about so much.
        const double overhead = flow.transport == OrnTransport::CELL ? 1 : 1.05;
        if (flow.src / network.hostsPerNode != flow.dst / network.hostsPerNode)
        {
            m_bytes +=
                std::ceil(static_cast<double>(flow.bytes) * overhead / payload) * payload * share;
        }
    }
    if (m_channel)
    {
        m_channel->TraceConnectWithoutContext("Tick", MakeCallback(&RunProgress::OnTick, this));
    }
    if (network.packetSwitch)
    {
        network.packetSwitch->TraceConnectWithoutContext(
            "Tx",
            MakeCallback(&RunProgress::OnPacket, this));
    }
}

RunProgress::~RunProgress()
{
    if (m_terminal && m_shown != m_start)
    {
        std::cerr << "\r\033[K";
    }
}

void
RunProgress::OnTick(OrnSlot /* slot */)
{
    Show();
}

void
RunProgress::OnPacket(Ptr<const Packet> packet)
{
    m_switched += packet->GetSize();
    Show();
}

void
RunProgress::Show()
{
    using namespace std::chrono_literals;
    if (++m_ticks % 64 != 0)
    {
        return;
    }
    // A log gets few lines, however long the run: each wait is as long as all before it.
    const Clock::duration wait =
        m_terminal ? 250ms : std::clamp<Clock::duration>(m_shown - m_start, 5s, 10min);
    if (Clock::now() - m_shown < wait)
    {
        return;
    }
    m_shown = Clock::now();
    const auto nowPs = static_cast<double>(Simulator::Now().GetPicoSeconds());
    const double byTime = m_stopPs == 0 ? 0 : nowPs / static_cast<double>(m_stopPs);
    const uint64_t carried =
        m_channel ? m_channel->GetSnapshot().cellsDelivered * m_channel->GetPayloadSize() : 0;
    const double byBytes = (static_cast<double>(carried) + m_switched) / std::max(m_bytes, 1.0);
    const double done = std::min(std::max(byTime, byBytes), 0.99);
    std::ostringstream line;
    line << (m_terminal ? "\r\033[K" : PROGRESS_PREFIX) << std::fixed << std::setprecision(0)
         << 100 * done << "%, " << std::setprecision(3) << nowPs / 1e9 << " ms simulated";
    if (done > 1e-9)
    {
        const auto left = std::llround(std::chrono::duration<double>(m_shown - m_start).count() *
                                       (1 - done) / done);
        line << ", about " << left / 3600 << ':' << std::setfill('0') << std::setw(2)
             << left / 60 % 60 << ':' << std::setw(2) << left % 60 << " left";
    }
    std::cerr << line.str() + (m_terminal ? "" : "\n") << std::flush;
}

} // namespace ns3::orncli
