// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FLOW_FILE_H
#define ORN_FLOW_FILE_H

#include "orn-collectives.h"
#include "orn-flow.h"

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <string>
#include <vector>

namespace ns3
{

/// The most flows in a workload, read or generated.
constexpr uint64_t ORN_MAX_FLOWS = 100'000'000;

/**
 * @ingroup orn
 * What a flow file cannot say for itself.
 */
struct OrnFlowFileOptions
{
    std::string format{"auto"}; ///< one of OrnFlowFormats(); "auto" goes by the content
    int64_t timeUnitPs{0};      ///< the unit of its times, 1 ps to 1 s; 0 for the format's
    uint64_t endlessBytes{0};   ///< the size given to htsim's endless flows; 0 refuses them
    /// If set, it may throw OrnError to refuse, at its line, a transport other than tcp, udp or
    /// cell.
    std::function<void(const std::string&)> checkTransport{};
    /// For a Chakra trace's collectives. With no algorithm they use rings, but all-to-all is
    /// direct.
    OrnCollectiveMethod method{""};
    /// For Chakra's involved_dim, the ranks along each dimension; the first varies fastest.
    std::vector<uint32_t> dimensions{};
    /// If set, it is told how many operations a Chakra trace has with its collectives' transfers,
    /// before they are made, and may throw OrnError.
    std::function<void(uint64_t)> admit{};
};

/**
 * @ingroup orn
 * A flow list, and how it was read.
 */
struct OrnFlowFile
{
    OrnWorkload workload;           ///< the flows
    std::string format;             ///< the format that was taken
    int64_t timeUnitPs{0};          ///< the unit of times that was taken
    uint32_t highestHost{0};        ///< the highest host that a flow names
    uint64_t highestHostLine{0};    ///< the first line that names it; 0 in a Chakra trace
    std::vector<std::string> notes; ///< what the user should know, such as rows left unread
};

/// @return "auto" and the names of the formats
const std::vector<std::string>& OrnFlowFormats();

/**
 * @ingroup orn
 * Read a flow list. The result does not depend on the order of its rows: flows are sorted by start
 * time, and are numbered in that order if the file gives no ids.
 * htsim's triggers, GOAL schedules and Chakra traces give a job, which CheckJob() has passed.
 * @param path a file or pipe, perhaps gzipped; "-" is standard input; or the common prefix of a
 * Chakra trace's files
 * @param options overrides
 * @return the flows, at least one
 * @throws OrnError with the file, the line and the cause
 */
OrnFlowFile OrnReadFlows(const std::string& path, const OrnFlowFileOptions& options = {});

/**
 * @ingroup orn
 * Read a flow list, or any trace but Chakra's, from a stream.
 * @param stream the list
 * @param name what errors call it
 * @param options overrides
 * @return the flows, at least one
 */
OrnFlowFile OrnReadFlows(std::istream& stream,
                         const std::string& name,
                         const OrnFlowFileOptions& options = {});

/**
 * @ingroup orn
 * Write native CSV, from which OrnReadFlows() gives the same flows and job.
 * @param stream where to write
 * @param workload the flows
 */
void OrnWriteFlows(std::ostream& stream, const OrnWorkload& workload);

} // namespace ns3

#endif // ORN_FLOW_FILE_H
