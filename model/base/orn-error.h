// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_ERROR_H
#define ORN_ERROR_H

#include <sstream>
#include <stdexcept>

namespace ns3
{

/**
 * @ingroup orn
 * Thrown for input that cannot be used. The message names the file, line, option or attribute and
 * the cause. An exception rather than NS_ABORT lets a program report it and leave cleanly.
 */
class OrnError : public std::runtime_error
{
  public:
    /// @param parts anything that can be streamed; the parts are joined into the message
    template <typename... Parts>
    explicit OrnError(const Parts&... parts)
        : std::runtime_error(Join(parts...))
    {
    }

  private:
    template <typename... Parts>
    static std::string Join(const Parts&... parts)
    {
        std::ostringstream text;
        (text << ... << parts);
        return text.str();
    }
};

} // namespace ns3

#endif // ORN_ERROR_H
