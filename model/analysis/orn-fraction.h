// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_FRACTION_H
#define ORN_FRACTION_H

// GCC 12 wrongly finds an uninitialised value in Boost's fractions.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <boost/multiprecision/cpp_int.hpp>
#pragma GCC diagnostic pop

#include <string_view>

namespace ns3
{

/// An integer of any size.
using OrnInteger = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                                 boost::multiprecision::et_off>;

/**
 * @ingroup orn
 * An exact fraction. str() gives "3/8", or "3" for a whole number; convert_to<double>() rounds it.
 */
using OrnFraction = boost::multiprecision::number<boost::multiprecision::cpp_rational_backend,
                                                  boost::multiprecision::et_off>;

/// @return @p top / @p bottom
inline OrnFraction
OrnRatio(const OrnInteger& top, const OrnInteger& bottom)
{
    return OrnFraction(top) / OrnFraction(bottom);
}

/// @return the shortest decimal that reads as a number: 0.1 gives 1/10. Throws OrnError if
/// negative.
OrnFraction OrnFromDecimal(double number);

/// @return the value of a text such as "3/8" or "0.375"; throws OrnError
OrnFraction OrnParseFraction(std::string_view text);

} // namespace ns3

#endif // ORN_FRACTION_H
