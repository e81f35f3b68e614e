// SPDX-License-Identifier: GPL-2.0-only

#include "orn-latency-advice.h"

namespace ns3
{

std::vector<std::string>
OrnExplainLatency(const OrnFields& summary)
{
    const auto number = [&summary](const char* name) {
        return OrnNumberOf(OrnFieldOf(summary, name));
    };
    const auto is = [&summary](const char* name, const char* word) {
        return OrnFieldOf(summary, name) == OrnValue(std::string(word));
    };
    const auto bound = number("latency_bound_slots");
    // Fibres delay cells too, and the bound does not count them.
    const double free =
        bound.value_or(0) + number("mean_hops").value_or(0) * number("hop_delay_slots").value_or(0);
    if (!bound || number("latency_slots_mean").value_or(0) <= 4 * free)
    {
        return {};
    }
    if (is("transport", "ndp"))
    {
        return {"that is queueing: the bound is for single cells, and NDP sends whole packets,",
                "of which a port holds --ndp-queue"};
    }
    const bool limited = is("flow_control", "end-to-end");
    const bool ranked = is("queue", "short-first");
    if (limited && ranked)
    {
        return {"that is long flows' windows waiting in queues; short flows go ahead of them"};
    }
    return {"that is queueing: the bound is for nodes that keep well below the guarantee,",
            "but a long flow sends all that it can, and its cells fill the queues;",
            std::string("short flows pass them with") +
                (limited ? "" : " --flow-control=end-to-end") +
                (ranked ? "" : " --queue=short-first")};
}

} // namespace ns3
