// SPDX-License-Identifier: GPL-2.0-only

#include "named-options.h"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/trim.hpp>

namespace ns3::orncli
{

NamedOptions::NamedOptions(const std::string& text)
{
    // A name may hold colons, as in "EBS 2:1", but none that an option or the end follows.
    size_t colon = text.find(':');
    while (colon != std::string::npos)
    {
        const size_t next = text.find_first_not_of(" \t\n", colon + 1);
        if (next == std::string::npos || text[next] == '-')
        {
            break;
        }
        colon = text.find(':', colon + 1);
    }
    name = boost::trim_copy(text.substr(0, colon));
    if (colon == std::string::npos || name.empty() || name[0] == '-')
    {
        throw OrnError("write a name, a colon and options, all in quotes: 'NAME: --option=value'");
    }
    char quote = 0;
    bool between = true;
    for (const char letter : text.substr(colon + 1))
    {
        if (quote == 0 && std::isspace(static_cast<unsigned char>(letter)) != 0)
        {
            between = true;
            continue;
        }
        words.resize(words.size() + (between ? 1 : 0));
        between = false;
        if (letter == quote || (quote == 0 && (letter == '"' || letter == '\'')))
        {
            quote = quote == 0 ? letter : '\0';
        }
        else
        {
            words.back() += letter;
        }
    }
    if (quote != 0)
    {
        throw OrnError("a quote is not closed");
    }
    for (const std::string& word : words)
    {
        const std::string option = Options::Split(word).first;
        if (option == "help" || option == "h" || boost::starts_with(option, "Print"))
        {
            throw OrnError(word, " has no place here");
        }
    }
}

std::vector<NamedOptions>
ReadNamedOptions(const Options& options, const std::string& option)
{
    std::vector<NamedOptions> all;
    for (const std::string& text : options.All(option))
    {
        try
        {
            const NamedOptions next(text);
            if (std::any_of(all.begin(), all.end(), [&](auto& each) {
                    return each.name == next.name;
                }))
            {
                throw OrnError("the name ", next.name, " is given twice");
            }
            all.push_back(next);
        }
        catch (const OrnError& error)
        {
            throw OrnError("--", option, "='", text, "': ", error.what());
        }
    }
    return all;
}

} // namespace ns3::orncli
