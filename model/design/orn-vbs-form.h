// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_VBS_FORM_H
#define ORN_VBS_FORM_H

#include "orn-types.h"

#include <array>
#include <memory>
#include <vector>

namespace ns3
{

/**
 * The algebra under VBS: a group of nodes, the element that each phase adds multiples of, and the
 * ways to write a difference in them. The h+1 phases from a semi-path's first are a basis.
 */
class OrnVbsForm
{
  public:
    /// A difference's scale in each phase of a basis. N <= 2^21 bounds their number.
    using Scales = std::array<uint32_t, 21>;

    /// One hop of a hop-efficient semi-path.
    struct Hop
    {
        uint16_t phase; ///< counted from the semi-path's first
        uint16_t scale; ///< 0 if the difference has no such semi-path
    };

    /// @return the paper's form: the vector space of dimension order + 1 over a prime field
    static std::unique_ptr<OrnVbsForm> MakeVandermonde(uint32_t prime,
                                                       uint32_t order,
                                                       uint32_t lookahead);

    /// @return a form for any N, on the integers modulo N; order + 1 must divide the lookahead
    static std::unique_ptr<OrnVbsForm> MakeCyclic(uint32_t nodes,
                                                  uint32_t order,
                                                  uint32_t lookahead,
                                                  uint32_t uplinks);

    virtual ~OrnVbsForm() = default;

    /// @return the number of matchings in each phase
    virtual std::vector<uint32_t> GetPhaseLengths() const = 0;

    /// @return what a scale of a phase adds to a node
    virtual uint32_t GetShift(uint32_t phase, uint32_t scale) const = 0;

    virtual uint32_t Add(uint32_t a, uint32_t b) const = 0;
    virtual uint32_t Subtract(uint32_t a, uint32_t b) const = 0;

    /**
     * Write a difference in the basis that starts at phase @p first.
     * @return the h hops of its hop-efficient semi-path from that phase
     */
    virtual const Hop* Decompose(uint32_t difference, uint32_t first, Scales& scales) const = 0;
};

} // namespace ns3

#endif // ORN_VBS_FORM_H
