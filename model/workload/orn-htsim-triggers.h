// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_HTSIM_TRIGGERS_H
#define ORN_HTSIM_TRIGGERS_H

#include "../base/orn-table-reader.h"
#include "orn-trace-builder.h"

#include <map>

namespace ns3
{

/// The triggers of an htsim connection matrix, which turn its flows into a job.
class OrnHtsimTriggers
{
  public:
    /// The triggers that a connection names; 0 for none.
    struct Connection
    {
        uint64_t start{0};    ///< the one that starts it
        uint64_t sendDone{0}; ///< one that its end activates
        uint64_t recvDone{0}; ///< another
        uint64_t line{0};
    };

    /// @param table must outlive this
    explicit OrnHtsimTriggers(const OrnTableReader& table);

    /// Read the table's row, such as "trigger id 1 barrier count 4".
    void ReadTrigger();

    /// @return how many rows that has read
    uint64_t Size() const;

    /// @return the number for the `operation` of the connection's flow until MakeJob()
    uint32_t Add(const Connection& connection);

    /// @return the flows as a job; as they are, if no connection names a trigger
    OrnFlowFile MakeJob(OrnFlowFile file);

  private:
    struct Trigger
    {
        uint64_t line{0};
        uint64_t count{0}; ///< the activations at which it fires; 0 if it is multi-shot
        uint32_t operation{ORN_NONE};
        uint32_t activators{0};
        uint32_t targets{0};
    };

    Trigger& Find(uint64_t id, const Connection& connection);
    void AddActivators(OrnTraceBuilder& trace);
    void AddTargets(OrnTraceBuilder& trace);

    const OrnTableReader& m_table;
    std::vector<Connection> m_connections; ///< in the file's order, as are their operations
    std::map<uint64_t, Trigger> m_triggers;
    std::vector<uint64_t> m_joins; ///< the trigger of each operation after the connections'
    bool m_named{false};
};

} // namespace ns3

#endif // ORN_HTSIM_TRIGGERS_H
