// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_IDLE_SETTINGS_H
#define ORN_IDLE_SETTINGS_H

#include "options.h"

#include "ns3/type-id.h"

#include <functional>

namespace ns3::orncli
{

/// Warns, once each, of the settings on a command line that cannot change its result.
class IdleSettings
{
  public:
    /// @param options must outlive it
    explicit IdleSettings(const Options& options);

    /**
     * Warn of each of some settings that the user has made, unless they have what they need.
     * @param names options, which stand for their attributes too; ns3::Class::Attribute; or
     * ns3::Class, for the attributes of the class and its subclasses
     * @param why follows "has no effect", as in "without TCP flows"
     */
    void Require(const std::vector<std::string>& names, bool met, const std::string& why);

    /// Warn of the attributes of a class and its subclasses, but for those of some options.
    void RefuteAllBut(TypeId base, const std::vector<std::string>& kept, const std::string& why);

    /// Warn of the attributes of the classes for which @p idle is true.
    void RefuteClasses(const std::function<bool(TypeId)>& idle, const std::string& why);

    /// Warn of the attributes of those subclasses of @p base that none of @p chosen has.
    void RequireChosen(TypeId base, const std::vector<TypeId>& chosen, const std::string& why);

    /// Warn of the options that have not been read, and of values that later ones have replaced.
    void WarnOfUnread();

  private:
    void Warn(const std::string& word, const std::string& why);

    const Options& m_options;
};

/// @return true if a class is another, or one of its subclasses
bool IsKindOf(TypeId type, TypeId base);

/// @return true if a --ns3:: word sets an attribute, named as ns3::Class::Attribute
bool SetsAttribute(const Options& options, const std::string& attribute);

/// @return the class that --schedule or --routing names
TypeId ChosenDesignType(const Options& options, const std::string& option, TypeId base);

/// @return true if a workload's pairs are the worst case of the design
bool DrawsWorstCase(const Options& options);

/// @return true if --schedule or --radix gives the number of nodes
bool DesignGivesNodes(const Options& options);

/**
 * Warn of the settings that cannot change the list of 'orn flows'.
 * @param arrivals whether some of the flows arrive at a load
 */
void WarnOfListSettings(const Options& options, bool arrivals);

/// After another command that simulates nothing, warn of the attributes that it had no use for.
void WarnOfIdleSettings(const Options& options);

} // namespace ns3::orncli

#endif // ORN_IDLE_SETTINGS_H
