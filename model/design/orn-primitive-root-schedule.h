// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PRIMITIVE_ROOT_SCHEDULE_H
#define ORN_PRIMITIVE_ROOT_SCHEDULE_H

#include "orn-shift-schedule.h"

namespace ns3
{

/**
 * @ingroup orn
 * For a prime power N and a primitive root x of the field of N elements, matching k adds x^k: a
 * round robin in an order that lets semi-paths reach every node in a few slots. A node's digits in
 * the prime's base are its coefficients, modulo the least primitive polynomial.
 */
class OrnPrimitiveRootSchedule : public OrnShiftSchedule
{
  public:
    /// @return the object's TypeId
    static TypeId GetTypeId();

    /// @return true if a node count is a prime or a prime's power
    static bool Fits(uint32_t nodes);

    std::string Describe() const override;

  private:
    uint32_t DoBuild() override;

    uint32_t m_givenRoot{0};
    uint32_t m_root{0};
    std::string m_field; ///< empty for a prime
};

} // namespace ns3

#endif // ORN_PRIMITIVE_ROOT_SCHEDULE_H
