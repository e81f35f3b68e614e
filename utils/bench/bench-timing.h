// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_BENCH_TIMING_H
#define ORN_BENCH_TIMING_H

#include "ns3/orn-fields.h"

namespace ns3::orncli
{

using Words = std::vector<std::string>;

/// @return two lists of words, one after the other
Words operator+(Words first, const Words& second);

/// What a program cost, as a whole process.
struct Timing
{
    double seconds; ///< wall time
    double processorSeconds;
    double megabytes;  ///< the peak resident memory of its largest process
    OrnFields summary; ///< of an `orn run`
};

/// Times programs, each in a scratch directory that it removes.
class Stopwatch
{
  public:
    /// @param repeats how often each program runs; the median counts
    explicit Stopwatch(uint32_t repeats);
    ~Stopwatch();
    Stopwatch(const Stopwatch&) = delete;
    Stopwatch& operator=(const Stopwatch&) = delete;

    /// @return the path of a file in the scratch directory
    std::string GetPath(const std::string& name) const;

    /// @return the words that start this program
    static Words Orn(const Words& words);

    /// @return the words of an `orn run` that writes no page
    Words Run(const Words& options) const;

    /// Time programs in turn, so that a drift in the machine's speed strikes all alike.
    std::vector<Timing> Compare(const std::vector<Words>& programs) const;

    /// Time a program once, for one that takes minutes. A failure is an OrnError.
    Timing Once(const Words& words) const;

  private:
    uint32_t m_repeats;
    std::string m_directory;
};

} // namespace ns3::orncli

#endif // ORN_BENCH_TIMING_H
