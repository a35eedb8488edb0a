#pragma once

#include <pcl/lodd/io/errors.h>
#include <pcl/lodd/options.h>

#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace pcl::lodd::app {

/// Exit statuses.
constexpr int kFailure = 1;
constexpr int kWrongUsage = 2;
constexpr int kLoopsFound = 3;
constexpr int kInconclusive = 4;

/// Ends the program with kWrongUsage.
using io::UsageError;

/// Ends a program that has done all of its work with kLoopsFound or kInconclusive.
struct GateFailure : std::runtime_error {
  GateFailure(int exit_status, const std::string& reason)
      : runtime_error(reason), status(exit_status) {}
  int status;
};

struct Flag {
  /// The long name, then a comma and a letter if it has a short one too.
  std::string name;
  /// Empty for a switch.
  std::string placeholder;
  std::string help;
};

struct Arguments {
  std::vector<std::string> inputs;
  /// The flags that were given, by long name.
  std::map<std::string, std::string> flags;

  bool has(const std::string& name) const { return flags.count(name) != 0; }
  /// Empty if the flag was not given.
  std::string text(const std::string& name) const { return has(name) ? flags.at(name) : ""; }
  /// The flag's value, which must lie in [least, most].
  double number(const std::string& name, double fallback, double least, double most) const;
  int count(const std::string& name, int fallback) const;
  /// The detection options among the flags.
  Options options() const;
};

struct Command {
  std::string usage;
  std::string description;
  std::vector<Flag> flags;
  std::string examples;
  std::function<void(const Arguments&)> run;
  bool many_inputs = false;
};

/// `own`, followed by the detection options but for those named in `without`.
std::vector<Flag> withDetectionFlags(std::vector<Flag> own,
                                     const std::vector<std::string>& without = {});

/// Parses the words, runs the command, reports any failure, and returns the exit status.
int execute(const std::string& program, const Command& command,
            const std::vector<std::string>& words);

}  // namespace pcl::lodd::app
