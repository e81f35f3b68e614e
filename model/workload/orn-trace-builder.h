// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TRACE_BUILDER_H
#define ORN_TRACE_BUILDER_H

#include "orn-flow-file.h"

#include <string_view>

namespace ns3
{

/// The job of a trace as it is read, with the rules that all traces share.
class OrnTraceBuilder
{
  public:
    /**
     * @param name what errors call the trace
     * @param file what has been read so far, and how
     * @param describe says what errors call an operation, with its place in the trace
     */
    OrnTraceBuilder(std::string name,
                    OrnFlowFile file,
                    std::function<std::string(uint32_t)> describe);

    OrnFlowFile& File()
    {
        return m_file;
    }

    OrnWorkload& Job()
    {
        return m_file.workload;
    }

    /// Tell the user of something that is ignored or assumed, once, with how often it happens.
    /// @param note must outlive the builder
    void Tally(std::string_view note, uint64_t times = 1);

    /// Throw an OrnError that names the trace, and a cycle or a count that is never reached, if
    /// any.
    void Check() const;

    /// Throw an OrnError that names the trace and an operation, followed by the cause.
    [[noreturn]] void Refuse(uint32_t operation, const std::string& cause) const;

    /// @return the job, once it is checked; one that sends nothing is refused
    OrnFlowFile Finish();

  private:
    std::string m_name;
    OrnFlowFile m_file;
    std::function<std::string(uint32_t)> m_describe;
    std::vector<std::pair<std::string_view, uint64_t>> m_tallies;
};

} // namespace ns3

#endif // ORN_TRACE_BUILDER_H
