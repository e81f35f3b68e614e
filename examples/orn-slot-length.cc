// SPDX-License-Identifier: GPL-2.0-only

// TCP as slots grow from nanoseconds to hundreds of microseconds: a permutation on 16 nodes. The
// guard is always a fifth of the slot, so the fabric's capacity stays the same.

#include "experiment.h"

#include "ns3/orn-traffic-generator.h"

#include <iomanip>

using namespace ns3;

namespace
{

constexpr int64_t PAYLOAD = 52;
constexpr int MAX_LATENCY = 12; // slots: 2h(n - 1) for h = 2 and n = 4

experiment::Totals
Transfer(int64_t slotPs, uint64_t bytes, OrnTransport transport)
{
    const NodeContainer nodes(16);
    OrnHelper orn;
    orn.SetChannelAttribute("SlotTime", TimeValue(PicoSeconds(slotPs)));
    orn.SetChannelAttribute("GuardTime", TimeValue(PicoSeconds(slotPs / 5)));
    // The window holds a whole flow, and the timeout is well above any round trip.
    OrnHelper::SetTcpDefaults(1 << 21, std::max(MilliSeconds(5), PicoSeconds(200 * slotPs)));
    experiment::AddFabric(orn, nodes);

    OrnTrafficGenerator generator(nodes.GetN());
    generator.AssignStreams(0);
    OrnFlowHelper flows(generator.Permutation(bytes));
    flows.SetTransport(transport);
    return experiment::Totals(experiment::Run(flows, nodes));
}

} // namespace

int
main(int argc, char** argv)
{
    const bool quick = experiment::Begin(argc, argv, "Cubic as slots grow longer.");
    const uint64_t bytes = quick ? 20'000 : 2'000'000;
    std::cout << "slot_ns,tcp_fct_us,cell_fct_us,rtt_us,retransmissions\n";
    for (const int64_t cells : {1, 10, 100, 1'000, 10'000, 50'000})
    {
        const int64_t slotPs = 6'400 * cells;
        const experiment::Totals tcp = Transfer(slotPs, bytes, OrnTransport::TCP);
        const experiment::Totals raw = Transfer(slotPs, bytes, OrnTransport::CELL);
        std::cout << std::fixed << std::setprecision(1) << static_cast<double>(slotPs) / 1e3 << ','
                  << tcp.meanFctUs << ',' << raw.meanFctUs << ',' << tcp.meanRttUs << ','
                  << tcp.retransmissions << '\n';

        const std::string row = std::to_string(cells) + " cells in a slot";
        const double slotUs = static_cast<double>(slotPs) / 1e6;
        const double slots = static_cast<double>(bytes) / static_cast<double>(PAYLOAD * cells);
        experiment::Claim(tcp.finished && raw.finished && tcp.retransmissions == 0,
                          row,
                          "all flows end, and nothing is sent twice");
        experiment::Claim(raw.meanFctUs >= slots * slotUs, row, "no flow outruns its link");
        experiment::Claim(tcp.meanFctUs > raw.meanFctUs,
                          row,
                          "TCP, with its handshake and headers, is slower than raw cells");
        // A flow that fits in a slot is sent in the first, and no link is asked for more than fits.
        experiment::Claim(slots > 1 || raw.meanFctUs <= (1 + MAX_LATENCY) * slotUs,
                          row,
                          "raw cells that fit in a slot keep to the schedule's latency");
    }
    return experiment::g_status;
}
