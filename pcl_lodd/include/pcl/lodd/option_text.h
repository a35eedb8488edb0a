#pragma once

#include <pcl/lodd/fill.h>
#include <pcl/lodd/options.h>

#include <map>
#include <string>
#include <variant>
#include <vector>

namespace pcl::lodd {

/** \brief One member of Options, as a command line or a configuration file offers it. */
struct OptionDescription {
  /** The member's name, such as "min_diameter". */
  std::string name;
  /** What stands for its value in a help text. */
  std::string placeholder;
  /** One line for a help text. */
  std::string help;
  /** An empty text where the default is to give no value. */
  std::variant<std::string, int, double> default_value = {};
};

/** \brief Lists the options that optionsFromText() takes.
 * \return them, in the order of the command's help
 */
std::vector<OptionDescription> describeOptions();

/** \brief Parses options that are spelt as on the command line. A ratio without a method selects
 * Method::lodd.
 * \param values each option's text, by its name
 * \return the defaults, with those values
 * \throws std::invalid_argument for an unknown name or a bad value, naming the option.
 */
Options optionsFromText(const std::map<std::string, std::string>& values);

/** \brief Spells an enumerator as options and reports do.
 * \param value the enumerator
 * \return its name, such as "auto" or "no_return"
 */
std::string nameOf(Method value);
/** \overload */
std::string nameOf(View value);
/** \overload */
std::string nameOf(ShapeType value);
/** \overload */
std::string nameOf(Cause value);
/** \overload */
std::string nameOf(PatchKind value);

}  // namespace pcl::lodd
