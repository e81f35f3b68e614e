// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_ROUTING_H
#define ORN_ROUTING_H

#include "orn-schedule.h"

namespace ns3
{

/// @return 64 well-mixed bits that depend on @p counter alone: the output stage of SplitMix64
inline uint64_t
OrnMix(uint64_t counter)
{
    counter = (counter ^ (counter >> 30)) * 0xbf58476d1ce4e5b9ULL;
    counter = (counter ^ (counter >> 27)) * 0x94d049bb133111ebULL;
    return counter ^ (counter >> 31);
}

/// @return a number below @p bound, as uniform as the high half of @p random
inline uint32_t
OrnBelow(uint64_t random, uint32_t bound)
{
    return ((random >> 32) * bound) >> 32;
}

/// What a routing that decides hop by hop may know when a batch of cells arrives.
struct OrnArrival
{
    OrnMatching link;         ///< the matching that the cells crossed
    OrnSlot slot;             ///< the slot of the first cell time in which they can leave
    uint64_t key;             ///< differs with the seed, run, stream, cell time and matching
    const uint32_t* lengths;  ///< the queue lengths of the nodes that hold the cells
    const uint32_t* blocked;  ///< null, or likewise the cells that wait for tokens
    uint32_t firstNode;       ///< the first node in @c lengths
    uint32_t nodes;           ///< the number of nodes in @c lengths
    uint64_t tick{0};         ///< the first cell time in which they can leave
    uint32_t ticksPerSlot{1}; ///< the cell times of a slot
    uint64_t lastingKey{0};   ///< differs with the seed, run and stream alone

    /// @return the random bits of a node for this arrival
    uint64_t GetRandom(OrnNodeId node) const
    {
        return OrnMix(key + node * 0x9e3779b97f4a7c15ULL);
    }

    /// @return how many cells in transit wait for a matching at a node that holds one of the cells
    uint32_t GetQueueLength(OrnNodeId node, OrnMatching matching) const
    {
        const size_t index = size_t{matching} * nodes + (node - firstNode);
        return lengths[index] + (blocked != nullptr ? blocked[index] : 0);
    }
};

/**
 * @ingroup orn
 * A routing scheme: for each source, destination and start slot, a distribution over paths. The
 * simulator and the certifier both call GetPath(), so a certificate is about what really runs.
 *
 * A new source-routed scheme overrides CountPaths() and GetPath(); one that decides hop by hop
 * derives from OrnHopRouting, and one for long slots from OrnTimedRouting. After Build() the const
 * methods are called from several threads at once.
 */
class OrnRouting : public Object
{
  public:
    /// How the fabric moves a routing's cells.
    enum class Style
    {
        SOURCE_ROUTED, ///< a cell draws a path when it is injected and keeps to its links
        SPRAYED,       ///< a new cell takes whichever link is free; Forward() picks the others
        ROTOR,         ///< RotorLB: directly, or by one relay that has agreed to take the cell
        EXPANDER,      ///< bulk cells as ROTOR; the others by Forward(), over links that are up
        TIMED          ///< every hop, the first too, is chosen by an OrnTimedRouting
    };

    /// What a style asks of the fabric.
    struct Traits
    {
        bool sourceRouted; ///< cells follow GetPath()
        bool sprayed;      ///< new cells take free links, and then Forward()
        bool rotorLb;      ///< bulk cells go by RotorLB
        bool urgentPaths;  ///< urgent cells have paths of their own on the one schedule
        bool timed{false}; ///< cells follow OrnTimedRouting::ChooseHop()
    };

    /// @return the object's TypeId
    static TypeId GetTypeId();

    /**
     * Prepare to route over a schedule. Throws OrnError if the two do not go together.
     * @param schedule a schedule that has been built
     */
    void Build(Ptr<const OrnSchedule> schedule);

    /// @return the schedule given to Build()
    const OrnSchedule& GetSchedule() const
    {
        return *m_schedule;
    }

    /// @return how the fabric moves this routing's cells
    virtual Style GetStyle() const;

    /// @return what GetStyle() asks of the fabric
    Traits GetTraits() const;

    /// @return false if paths depend on the traffic, so that there is nothing to certify
    virtual bool IsOblivious() const;

    /// @return the number of paths, at least 1, from @p src to @p dst that start in @p start
    virtual uint32_t CountPaths(OrnNodeId src, OrnNodeId dst, OrnSlot start) const = 0;

    /// @return path number @p choice; a start one period later gives the same path a period later
    virtual OrnPath GetPath(OrnNodeId src, OrnNodeId dst, OrnSlot start, uint32_t choice) const = 0;

    /// @return true if all paths of a source, destination and start are equally likely
    virtual bool IsUniform() const;

    /// @return a path's probability, times a factor common to its source, destination and start
    virtual uint64_t GetWeight(OrnNodeId src, OrnNodeId dst, OrnSlot start, uint32_t choice) const;

    /**
     * @return true if the schedule is translation-invariant and the distribution of a path's steps
     * depends on the difference of its ends alone
     */
    virtual bool IsTranslationInvariant() const;

    /// @return as OrnSchedule::CountEvenStarts(), for this routing's paths; by default 1
    virtual uint32_t CountEvenStarts(OrnSlot slot) const;

    /// @return null, or the source routing that urgent cells take over the same schedule and links
    virtual Ptr<const OrnRouting> GetUrgentRouting() const;

    /// @return the number of a path, drawn by its weight from 64 random bits
    uint32_t Draw(OrnNodeId src, OrnNodeId dst, OrnSlot start, uint64_t random) const;

    /**
     * Choose the next link of cells that have not reached their destinations. Not called for a
     * source-routed scheme.
     * @param arrival when and how the cells came
     * @param cells the cells
     * @param count their number
     * @param next receives each cell's next matching
     */
    virtual void Forward(const OrnArrival& arrival,
                         const OrnCell* cells,
                         size_t count,
                         OrnMatching* next) const;

  protected:
    /// Prepare for GetSchedule(), or throw OrnError.
    virtual void DoBuild();

  private:
    Ptr<const OrnSchedule> m_schedule;
};

} // namespace ns3

#endif // ORN_ROUTING_H
