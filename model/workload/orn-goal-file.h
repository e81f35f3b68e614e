// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_GOAL_FILE_H
#define ORN_GOAL_FILE_H

#include "orn-flow-file.h"
#include "orn-input-stream.h"

namespace ns3
{

/// @return true if a file begins as a GOAL schedule does, as text or compiled by txt2bin
bool OrnIsGoalFile(std::string_view head);

/// @return the job of a GOAL schedule. An operation's id is its line.
OrnFlowFile OrnReadGoalFile(OrnInputStream& input, const OrnFlowFileOptions& options);

} // namespace ns3

#endif // ORN_GOAL_FILE_H
