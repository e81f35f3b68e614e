// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_NAMED_OPTIONS_H
#define ORN_NAMED_OPTIONS_H

#include "options.h"

namespace ns3::orncli
{

/// A value of the form 'NAME: OPTIONS'.
struct NamedOptions
{
    /// Split the options at blanks outside quotes. Throws OrnError if the text has another form.
    explicit NamedOptions(const std::string& text);

    std::string name;
    std::vector<std::string> words;
};

/// @return the values of a repeated option; throws OrnError if one is malformed, or a name is
/// reused
std::vector<NamedOptions> ReadNamedOptions(const Options& options, const std::string& option);

} // namespace ns3::orncli

#endif // ORN_NAMED_OPTIONS_H
