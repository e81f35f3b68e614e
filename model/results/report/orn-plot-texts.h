// SPDX-License-Identifier: GPL-2.0-only

#ifndef ORN_PLOT_TEXTS_H
#define ORN_PLOT_TEXTS_H

#include <string>
#include <vector>

namespace ns3
{

/// The mean width of a letter in a plot.
constexpr double PLOT_LETTER_PIXELS = 7.8;

/**
 * gnuplot runs commands that it finds between backticks, even in strings. So it is given a token
 * as wide as each text, "|7|||||", and the text takes the token's place in the SVG.
 */
class OrnPlotTexts
{
  public:
    /// \return the token that stands for a text; empty for an empty one
    std::string Token(const std::string& text);

    /// \return gnuplot's SVG with the texts in place of their tokens
    std::string Restore(const std::string& svg) const;

  private:
    std::vector<std::string> m_texts;
};

/// \return a text that fits a width; a longer one loses its middle, where labels differ least
std::string FitToWidth(const std::string& text, double pixels);

} // namespace ns3

#endif // ORN_PLOT_TEXTS_H
