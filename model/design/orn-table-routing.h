// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_TABLE_ROUTING_H
#define ORN_TABLE_ROUTING_H

#include "orn-routing.h"

#include <vector>

namespace ns3
{

/**
 * @ingroup orn
 * A routing that lists its paths, such as one that the linear program found.
 *
 * Its file is CSV with the columns src, dst, slot, weight and steps. Each row is a path that starts
 * in a slot of the period; its steps, parted by spaces, count from that slot's first. Weights are
 * whole numbers, relative to those of the same source, destination and slot. Every such triple
 * needs a row, except from a node to itself.
 */
class OrnTableRouting : public OrnRouting
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    /// A path, and when it is taken.
    struct Row
    {
        OrnNodeId src;             ///< where it starts
        OrnNodeId dst;             ///< where it ends
        OrnSlot slot;              ///< its start, within the first period
        uint64_t weight;           ///< at least 1
        std::vector<OrnStep> path; ///< its steps, counted from slot 0
    };

    /// Take the paths from memory instead of a file. Build() checks them.
    void SetRows(std::vector<Row> rows);

    /// @return the text of the routing's file, after Build()
    std::string ToCsv() const;

    uint32_t CountPaths(OrnNodeId src, OrnNodeId dst, OrnSlot start) const override;
    OrnPath GetPath(OrnNodeId src, OrnNodeId dst, OrnSlot start, uint32_t choice) const override;
    bool IsUniform() const override;
    uint64_t GetWeight(OrnNodeId src, OrnNodeId dst, OrnSlot start, uint32_t choice) const override;

  private:
    void DoBuild() override;
    void Read();
    void Check(const Row& row) const;
    size_t GetKey(OrnNodeId src, OrnNodeId dst, OrnSlot start) const;

    std::string m_file;
    uint32_t m_period{1};
    std::vector<Row> m_rows;
    std::vector<uint32_t> m_firsts; ///< for each key, its first row
};

} // namespace ns3

#endif // ORN_TABLE_ROUTING_H
