// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_OPTIONS_H
#define ORN_OPTIONS_H

#include "ns3/command-line.h"
#include "ns3/orn-compat.h"
#include "ns3/orn-error.h"

#include <map>
#include <set>
#include <string>
#include <vector>

namespace ns3::orncli
{

/**
 * A command's options. ns-3's CommandLine takes them as text; they are converted when read, so that
 * a bad value gives an OrnError that names the option.
 */
class Options
{
  public:
    /// @param command the command's name @param usage what --help says about it
    Options(const std::string& command, const std::string& usage);

    /// Declare an option. An empty default means that the option has no value unless given.
    void Add(const std::string& name, const std::string& help, const std::string& fallback = "");

    /// Declare an option that is true when given bare.
    void AddFlag(const std::string& name, const std::string& help, bool fallback = false);

    /// Declare an option that may be repeated. Its text is all its values, with blanks between.
    void AddList(const std::string& name, const std::string& help);

    /// @return the name and the value of a word --name=value; no name if it is not an option
    static std::pair<std::string, std::string> Split(const std::string& word);

    /// Let the command take arguments that are not options; otherwise they are refused.
    void AllowArguments();

    /// Read the words after the command's name. --help prints and exits.
    void Parse(const std::vector<std::string>& words);

    /// Replace an option's default, as a preset does. A value that the user gave stays.
    void SetDefault(const std::string& name, const std::string& value);

    /// As SetDefault(), for the value of a @p word that sets an attribute. No preset replaces it.
    void Adopt(const std::string& name, const std::string& value, const std::string& word);

    /// @return true if the user gave the option, or an attribute that stands for it
    bool Chosen(const std::string& name) const;

    /// @return true if the command has this option
    bool Knows(const std::string& name) const;

    /// @return true if the user gave the option
    bool Given(const std::string& name) const;

    /// @return true if the option has a value, given or by default
    bool Has(const std::string& name) const;

    /// @return the option's text: the last given, else the default
    const std::string& Text(const std::string& name) const;

    /// @return every value given for an option, in order
    const std::vector<std::string>& All(const std::string& name) const;

    /// @return the option's text, which must be one of the choices
    const std::string& Choice(const std::string& name,
                              const std::vector<std::string>& choices) const;

    bool Flag(const std::string& name) const;
    uint64_t Count(const std::string& name, uint64_t least, uint64_t most) const;
    double Number(const std::string& name) const;
    uint64_t Bytes(const std::string& name) const;
    int64_t Picoseconds(const std::string& name) const;
    uint64_t BitsPerSecond(const std::string& name) const;

    /// @return the arguments that are not options
    const std::vector<std::string>& Arguments() const;

    /// @return the names of all options, as declared
    const std::vector<std::string>& Names() const;

    /// @return the words that set ns-3's attributes and global values, such as --RngRun=3
    const std::vector<std::string>& Ns3Words() const;

    /// Say something of a word on stderr, unless something has been said of it.
    void Warn(const std::string& word, const std::string& text) const;

    /// @return true if the command has asked for the option's value
    bool WasRead(const std::string& name) const;

    /// @return the word that sets an attribute in the option's place; else nothing
    const std::string& Adopted(const std::string& name) const;

    /// @return the words of the options that were given but never read
    std::vector<std::string> Unread() const;

    /// @return the words whose values later ones have replaced, each with the one that holds
    std::vector<std::pair<std::string, std::string>> Replaced() const;

    /// @return an error that names the option and its value
    template <typename... Parts>
    OrnError Error(const std::string& name, const Parts&... cause) const
    {
        return OrnError(Word(name), ": ", cause...);
    }

    /// @return parse(Text(name)), with the option named in any OrnError
    template <typename Parser>
    auto Read(const std::string& name, Parser parse) const
    {
        try
        {
            return parse(Text(name));
        }
        catch (const OrnError& error)
        {
            throw Error(name, error.what());
        }
    }

  private:
    struct Option
    {
        std::string help;
        std::string fallback;
        bool flag{false};
        bool list{false};
        std::vector<std::string> given{};
        std::string text{};    ///< what was given
        std::string adopted{}; ///< the word that gave the default
        mutable bool read{false};
        mutable bool allRead{false}; ///< not only the last value
    };

    const std::string& Value(const std::string& name) const;
    void NoteUnit(const std::string& name, const char* unit, const char* example) const;
    std::string Word(const std::string& name) const;
    static bool Take(Option* option, OrnOptionText value);
    void CheckNs3Word(const std::string& name, const std::string& word);

    std::string m_command;
    std::string m_usage;
    bool m_takesArguments{false};
    std::map<std::string, Option> m_options;
    std::vector<std::string> m_names;
    std::vector<std::string> m_arguments;
    std::vector<std::string> m_ns3Words;
    mutable std::set<std::string> m_warned;
};

} // namespace ns3::orncli

#endif // ORN_OPTIONS_H
