// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PLUGIN_OPTIONS_H
#define ORN_PLUGIN_OPTIONS_H

#include "options.h"

namespace ns3::orncli
{

/// Declare plugin.
void AddPluginOptions(Options& options);

/**
 * Load the files that --plugin names. This comes before a command declares and parses its options,
 * which may name the plug-ins' classes and attributes.
 * @param words the words after the command's name
 */
void LoadPlugins(const std::vector<std::string>& words);

} // namespace ns3::orncli

#endif // ORN_PLUGIN_OPTIONS_H
