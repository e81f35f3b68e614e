// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FILE_SCHEDULE_H
#define ORN_FILE_SCHEDULE_H

#include "orn-schedule.h"
#include "orn-topology.h"

#include <memory>
#include <optional>
#include <vector>

namespace ns3
{

struct OrnTopologyFile;

/**
 * @ingroup orn
 * A user's own cycle of matchings, with semi-paths of earliest arrival.
 *
 * The file has one row for each matching, and in column i the node that node i sends to. An idle
 * port is the node's own number, an empty field, "-" or -1.
 *
 * A topology file of opera-sim or UCMP is recognised by its first two lines. It also gives the
 * uplinks, and OrnHelper::SetTopology() takes its timing.
 */
class OrnFileSchedule : public OrnSchedule
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    /**
     * Read the file, unless that has been done or SetMatchings() was called. Throws OrnError with
     * the line of a row that is no matching.
     * @return the number of nodes
     */
    uint32_t Load();

    /**
     * Take the matchings from memory instead of a file. Throws OrnError for one that is none.
     * @param matchings for each matching and node, its peer, or the node itself if it is idle
     */
    void SetMatchings(std::vector<std::vector<uint32_t>> matchings);

    /// Take what another schedule has loaded, instead of reading the file again.
    void ShareFile(const OrnFileSchedule& loaded);

    /// @return after Load(), the racks and timing of a topology file; else nothing
    std::optional<OrnTopology> GetTopology() const;

    /// @return after Load(), true for a topology file that lists paths
    bool HasPaths() const;

    /// @return after Load(), the uplinks of a topology file; else 0
    uint32_t GetFileUplinks() const;

    bool Reconfigures(OrnMatching matching) const override;
    std::string Describe() const override;
    OrnNodeId GetPeer(OrnNodeId node, OrnMatching matching) const override;

    /**
     * @return true if every matching adds a constant modulo N, and the schedule is too large for
     * its semi-paths to be searched from every node
     */
    bool IsTranslationInvariant() const override;

  private:
    friend struct OrnTopologyFile;

    uint32_t DoBuild() override;

    std::string m_file;
    bool m_invariant{false};
    std::vector<std::vector<uint32_t>> m_peers;
    std::shared_ptr<const OrnTopologyFile> m_topology; ///< null for a plain table
};

} // namespace ns3

#endif // ORN_FILE_SCHEDULE_H
