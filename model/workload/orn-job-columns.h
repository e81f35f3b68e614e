// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_JOB_COLUMNS_H
#define ORN_JOB_COLUMNS_H

#include "orn-flow-collector.h"
#include "orn-flow-layout.h"

#include <map>
#include <unordered_map>

// The columns of a native flow list that make it a job: after, and those that count only beside it.

namespace ns3
{

/// Reads them. A workload of which any row uses them becomes part of the job, with all of its rows.
class OrnJobColumnReader
{
  public:
    /// All three must outlive it. The table has a header with the column after.
    OrnJobColumnReader(const OrnTableReader& table,
                       const OrnFlowLayout& layout,
                       OrnFlowCollector& flows);

    /// @return true if the table's row is a computation or a join, which has now been read
    bool ReadComputation(int64_t startPs);

    /// Read the rest of a row that is a flow, and mark the flow, before the collector gets it.
    void ReadFlow(OrnFlow& flow);

    /// Make the job, in the workload that the collector has given.
    void Finish(OrnWorkload& workload);

  private:
    /// An id: whether it is a label, and its number or that of the label.
    using Key = std::pair<bool, uint64_t>;

    struct Row
    {
        OrnOperation operation;
        Key key;
        uint64_t line;
        uint32_t flow{ORN_NONE};  ///< its place in the list
        uint32_t index{ORN_NONE}; ///< its place among the operations
    };

    struct Reference
    {
        Key key;
        uint32_t row;
        uint32_t until;
    };

    Key ReadKey(std::string_view text, size_t column);
    std::string Describe(const Key& key) const;
    void ReadRow(OrnOperation operation);
    void ReadAfter();
    uint32_t ReadCollective();
    std::vector<OrnWait> ResolveWaits() const;
    std::vector<uint32_t> ChooseRows(const OrnWorkload& workload,
                                     const std::vector<OrnWait>& waits);
    void AddCollectives(OrnWorkload& workload);

    const OrnTableReader& m_table;
    const OrnFlowLayout& m_layout;
    OrnFlowCollector& m_flows;
    size_t m_compute;
    size_t m_stream;
    size_t m_collective;
    size_t m_kind;
    size_t m_bytes;
    size_t m_name;
    std::vector<Row> m_rows;
    std::vector<Reference> m_references;
    std::unordered_map<std::string, uint64_t> m_labels;
    std::map<uint32_t, OrnCollective> m_collectives; ///< by their numbers in the file
};

/// Writes them.
class OrnJobColumnWriter
{
  public:
    /// @param workload one that has operations, and outlives this; throws as CheckJob() does
    explicit OrnJobColumnWriter(const OrnWorkload& workload);

    /// @return the columns' names, each after a comma
    std::string GetHeader() const;

    /// @return the id under which a flow is written, which is its own unless some are shared
    uint64_t GetIdOfFlow(size_t flow) const;

    /// @return that of any operation
    uint64_t GetIdOfOperation(uint32_t operation) const
    {
        return m_ids[operation];
    }

    /// Add the fields of an operation, or the empty ones of ORN_NONE, to a row.
    void Append(std::string& row, uint32_t operation) const;

  private:
    const OrnWorkload& m_workload;
    bool m_keepsFlowIds{true};
    bool m_computes{false};
    bool m_streams{false};
    std::vector<uint64_t> m_ids;  ///< by operation
    std::vector<OrnWait> m_waits; ///< by operation too
};

/// Add a time to a row, in seconds with twelve decimals.
void OrnAppendSeconds(std::string& row, int64_t picoseconds);

} // namespace ns3

#endif // ORN_JOB_COLUMNS_H
