// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_UNITS_H
#define ORN_UNITS_H

#include <cstdint>
#include <string>
#include <string_view>

// ns-3's own parsers abort on a typing mistake and accept trailing rubbish. These throw OrnError,
// whose message quotes the text but leaves the file, line or option to the caller.

namespace ns3
{

/// Picoseconds in a second.
constexpr int64_t ORN_PS_PER_SECOND = 1'000'000'000'000;

/// @return a finite number that is not negative, such as 0.25 or 1e+06
long double OrnParseNumber(std::string_view text);

/// @return a whole number that is not negative, exact to 64 bits, such as 64, 64.0 or 1e+06
uint64_t OrnParseCount(std::string_view text);

/// @return bytes, from a count with an optional unit: B, kB, MB, GB, TB, KiB, MiB, GiB
uint64_t OrnParseBytes(std::string_view text);

/// @return picoseconds, from a number with an optional unit: s (the default), ms, us, ns, ps
int64_t OrnParseTime(std::string_view text);

/// @return bits per second, from a number with a unit: bps, kbps, Mbps, Gbps, Tbps, or with b/s
uint64_t OrnParseRate(std::string_view text);

/// @return a time in the unit that suits it, exactly and as OrnParseTime() reads it
std::string OrnFormatTime(int64_t picoseconds);

} // namespace ns3

#endif // ORN_UNITS_H
