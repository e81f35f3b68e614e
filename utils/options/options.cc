// SPDX-License-Identifier: GPL-2.0-only

#include "options.h"

#include "ns3/config.h"
#include "ns3/global-value.h"
#include "ns3/orn-units.h"
#include "ns3/string.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <boost/algorithm/string/predicate.hpp>
#include <iostream>

namespace ns3::orncli
{

Options::Options(const std::string& command, const std::string& usage)
    : m_command(command),
      m_usage(usage)
{
}

void
Options::Add(const std::string& name, const std::string& help, const std::string& fallback)
{
    m_options[name] = {help, fallback};
    m_names.push_back(name);
}

void
Options::AddFlag(const std::string& name, const std::string& help, bool fallback)
{
    Add(name, help, fallback ? "true" : "false");
    m_options[name].flag = true;
}

void
Options::AddList(const std::string& name, const std::string& help)
{
    Add(name, help);
    m_options[name].list = true;
}

std::pair<std::string, std::string>
Options::Split(const std::string& word)
{
    if (word.size() < 2 || word[0] != '-')
    {
        return {};
    }
    const size_t first = word[1] == '-' ? 2 : 1;
    const size_t equals = word.find('=');
    return {word.substr(first, equals - first),
            equals == std::string::npos ? "" : word.substr(equals + 1)};
}

void
Options::AllowArguments()
{
    m_takesArguments = true;
}

bool
Options::Take(Option* option, OrnOptionText value)
{
    option->given.push_back(value.empty() ? "true" : std::forward<OrnOptionText>(value));
    option->text = option->list ? boost::join(option->given, " ") : option->given.back();
    return true;
}

// CommandLine answers an unknown option with its whole help, which hides the cause.
void
Options::CheckNs3Word(const std::string& name, const std::string& word)
{
    if (name == "help" || boost::starts_with(name, "Print"))
    {
        return;
    }
    const StringValue value(Split(word).second);
    StringValue old;
    const bool global = GlobalValue::GetValueByNameFailSafe(name, old);
    if (!global && !boost::starts_with(name, "ns3::"))
    {
        throw OrnError(word,
                       ": 'orn ",
                       m_command,
                       "' has no such option; see 'orn ",
                       m_command,
                       " --help'");
    }
    // For some values ns-3 prints the cause and calls std::terminate instead of returning false.
    static std::string current;
    current = word;
    const auto usual = std::set_terminate([] {
        std::cerr << "orn: " << current << ": ns-3 cannot read this value\n";
        std::_Exit(2);
    });
    const bool taken =
        global ? Config::SetGlobalFailSafe(name, value) : Config::SetDefaultFailSafe(name, value);
    std::set_terminate(usual);
    if (!taken)
    {
        throw OrnError(word, ": ns-3 has no such attribute, or it cannot take this value");
    }
    m_ns3Words.push_back(word);
}

void
Options::Parse(const std::vector<std::string>& words)
{
    std::vector<std::string> passed{"orn " + m_command};
    for (const std::string& word : words)
    {
        if (word.size() < 2 || word[0] != '-')
        {
            if (!m_takesArguments)
            {
                throw OrnError("'", word, "' is not an option; options are written --name=value");
            }
            m_arguments.push_back(word);
            continue;
        }
        const auto [name, value] = Split(word);
        if (!Knows(name))
        {
            CheckNs3Word(name == "h" ? "help" : name, word);
        }
        else if (value.empty() && !m_options[name].flag)
        {
            throw OrnError("--", name, " needs a value, written --", name, "=VALUE");
        }
        passed.push_back(name == "h" ? "--help" : word);
    }
    CommandLine line("orn " + m_command);
    line.Usage(m_usage);
    for (const std::string& name : m_names)
    {
        Option& option = m_options[name];
        line.AddValue(name,
                      option.help + (option.fallback.empty() ? "" : " [" + option.fallback + "]"),
                      MakeBoundCallback(&Options::Take, &option));
    }
    line.Parse(passed);
}

void
Options::SetDefault(const std::string& name, const std::string& value)
{
    if (Option& option = m_options.at(name); option.adopted.empty())
    {
        option.fallback = value;
    }
}

void
Options::Adopt(const std::string& name, const std::string& value, const std::string& word)
{
    Option& option = m_options.at(name);
    if (!option.adopted.empty() && option.fallback != value && !Given(name))
    {
        throw OrnError(word, " and ", option.adopted, " disagree; give --", name, " instead");
    }
    option.fallback = value;
    option.adopted = word;
}

bool
Options::Chosen(const std::string& name) const
{
    return Given(name) || (!m_options.at(name).adopted.empty() && Has(name));
}

std::string
Options::Word(const std::string& name) const
{
    return Chosen(name) && !Given(name) ? m_options.at(name).adopted
                                        : "--" + name + "=" + Value(name);
}

bool
Options::Knows(const std::string& name) const
{
    return m_options.count(name) != 0;
}

bool
Options::Given(const std::string& name) const
{
    return !m_options.at(name).given.empty();
}

bool
Options::Has(const std::string& name) const
{
    return !Value(name).empty();
}

const std::string&
Options::Text(const std::string& name) const
{
    m_options.at(name).read = true;
    return Value(name);
}

const std::string&
Options::Value(const std::string& name) const
{
    return Given(name) ? m_options.at(name).text : m_options.at(name).fallback;
}

const std::vector<std::string>&
Options::All(const std::string& name) const
{
    const Option& option = m_options.at(name);
    option.read = option.allRead = true;
    return option.given;
}

const std::string&
Options::Choice(const std::string& name, const std::vector<std::string>& choices) const
{
    if (std::find(choices.begin(), choices.end(), Text(name)) == choices.end())
    {
        throw Error(name, "must be one of ", boost::join(choices, ", "));
    }
    return Text(name);
}

bool
Options::Flag(const std::string& name) const
{
    const std::string& text = Choice(name, {"true", "false", "on", "off", "1", "0"});
    return text == "true" || text == "on" || text == "1";
}

uint64_t
Options::Count(const std::string& name, uint64_t least, uint64_t most) const
{
    const uint64_t count = Read(name, OrnParseCount);
    if (count < least || count > most)
    {
        throw Error(name, "must be from ", least, " to ", most);
    }
    return count;
}

double
Options::Number(const std::string& name) const
{
    const long double number = Read(name, OrnParseNumber);
    if (number > std::numeric_limits<double>::max())
    {
        throw Error(name, "is too large");
    }
    return static_cast<double>(number);
}

uint64_t
Options::Bytes(const std::string& name) const
{
    constexpr uint64_t LEAST_USUAL = 40;
    const uint64_t bytes = Read(name, OrnParseBytes);
    if (bytes > 1 && bytes < LEAST_USUAL)
    {
        NoteUnit(name, "bytes", "kB");
    }
    return bytes;
}

/// For a value that is far from usual: say what unit it is taken in, if it has none of its own.
void
Options::NoteUnit(const std::string& name, const char* unit, const char* example) const
{
    const std::string value = Split(Word(name)).second;
    if (Chosen(name) && std::isalpha(static_cast<unsigned char>(value.back())) == 0)
    {
        Warn(Word(name) + " has no unit,",
             std::string("and is taken as ") + unit + "; for another, write it as in " + value +
                 example);
    }
}

int64_t
Options::Picoseconds(const std::string& name) const
{
    // A run or a timeout may last a good part of a second, but no delay or slot does.
    const bool lasts = name == "duration" || name == "stop" || name == "min-rto";
    const int64_t picoseconds = Read(name, OrnParseTime);
    if (picoseconds >= (lasts ? ORN_PS_PER_SECOND : ORN_PS_PER_SECOND / 100))
    {
        NoteUnit(name, "seconds", lasts ? "ms" : "us");
    }
    return picoseconds;
}

uint64_t
Options::BitsPerSecond(const std::string& name) const
{
    return Read(name, OrnParseRate);
}

void
Options::Warn(const std::string& word, const std::string& text) const
{
    if (m_warned.insert(word).second)
    {
        std::cerr << "orn: " << word << ' ' << text << '\n';
    }
}

bool
Options::WasRead(const std::string& name) const
{
    return m_options.at(name).read;
}

const std::string&
Options::Adopted(const std::string& name) const
{
    return m_options.at(name).adopted;
}

std::vector<std::string>
Options::Unread() const
{
    std::vector<std::string> words;
    for (const std::string& name : m_names)
    {
        // Plug-ins are loaded before the options are parsed.
        if (Given(name) && !WasRead(name) && name != "plugin")
        {
            words.push_back(Word(name));
        }
    }
    return words;
}

std::vector<std::pair<std::string, std::string>>
Options::Replaced() const
{
    std::vector<std::string> words = m_ns3Words;
    for (const auto& [name, option] : m_options)
    {
        for (size_t i = 0; i < option.given.size() && !option.list && !option.allRead; ++i)
        {
            words.push_back("--" + name + "=" + option.given[i]);
        }
    }
    std::vector<std::pair<std::string, std::string>> replaced;
    std::map<std::string, std::string> last;
    for (auto word = words.rbegin(); word != words.rend(); ++word)
    {
        const std::string& holds = last.emplace(Split(*word).first, *word).first->second;
        if (holds != *word)
        {
            replaced.emplace_back(*word, holds);
        }
    }
    return replaced;
}

const std::vector<std::string>&
Options::Arguments() const
{
    return m_arguments;
}

const std::vector<std::string>&
Options::Names() const
{
    return m_names;
}

const std::vector<std::string>&
Options::Ns3Words() const
{
    return m_ns3Words;
}

} // namespace ns3::orncli
