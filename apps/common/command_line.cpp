#include "common/command_line.h"

#include <omp.h>
#include <pcl/lodd/io/writer.h>
#include <pcl/lodd/option_text.h>

#include <algorithm>
#include <boost/program_options.hpp>
#include <cmath>
#include <iostream>
#include <sstream>

#include "common/text.h"

namespace pcl::lodd::app {
namespace {

namespace po = boost::program_options;

std::string withDashes(std::string name) {
  std::replace(name.begin(), name.end(), '_', '-');
  return name;
}

po::options_description describe(const Command& command) {
  po::options_description options("Options", 100, 68);
  for (const Flag& flag : command.flags) {
    if (flag.placeholder.empty()) {
      options.add_options()(flag.name.c_str(), flag.help.c_str());
    } else {
      options.add_options()(flag.name.c_str(),
                            po::value<std::string>()->value_name(flag.placeholder),
                            flag.help.c_str());
    }
  }
  options.add_options()("help,h", "show this help")("version", "show the version");
  return options;
}

Arguments parse(const po::options_description& options, const std::vector<std::string>& words) {
  // Guessing would let a later flag break an abbreviation in someone's script.
  const int style = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
  Arguments arguments;
  try {
    for (const po::option& option :
         po::command_line_parser(words).options(options).style(style).run().options) {
      const std::string value = option.value.empty() ? "" : option.value.front();
      if (option.string_key.empty()) {
        arguments.inputs.push_back(value);
      } else if (!arguments.flags.emplace(option.string_key, value).second) {
        throw UsageError("--" + option.string_key + " is given twice");
      }
    }
  } catch (const po::error& error) {
    throw UsageError(error.what());
  }
  return arguments;
}

void run(const Command& command, const std::vector<std::string>& words, std::string& subject) {
  const po::options_description options = describe(command);
  const Arguments arguments = parse(options, words);
  if (arguments.has("help")) {
    std::cout << "Usage: " << command.usage << "\n\n"
              << command.description << "\n\n"
              << options << "\nExamples:\n"
              << command.examples;
  } else if (arguments.has("version")) {
    std::cout << "pcl_lodd " PCL_LODD_VERSION "\n";
  } else if (arguments.inputs.empty()) {
    throw UsageError("no input file is given");
  } else if (arguments.inputs.size() > 1 && !command.many_inputs) {
    throw UsageError("unexpected '" + arguments.inputs[1] + "': give one input file");
  } else {
    if (!command.many_inputs) subject = arguments.inputs[0] + ": ";
    // Files are read and written with OpenMP's threads.
    const int threads = arguments.count("threads", 0);
    if (threads > 0) omp_set_num_threads(std::min(threads, omp_get_num_procs()));
    command.run(arguments);
  }
}

}  // namespace

double Arguments::number(const std::string& name, double fallback, double least,
                         double most) const {
  if (!has(name)) return fallback;
  const std::optional<double> value = parseNumber(text(name));
  if (!value || std::isnan(*value) || *value < least || *value > most) {
    std::ostringstream fault;
    fault << "--" << name << " must be a number from " << least;
    (most < INT32_MAX ? fault << " to " << most : fault << " up") << ", not '" << text(name) << "'";
    throw UsageError(fault.str());
  }
  return *value;
}

int Arguments::count(const std::string& name, int fallback) const {
  const double value = number(name, fallback, 0, INT32_MAX);
  if (value != std::floor(value)) throw UsageError("--" + name + " must be a whole number");
  return static_cast<int>(value);
}

Options Arguments::options() const {
  std::map<std::string, std::string> given;
  for (const OptionDescription& spec : describeOptions()) {
    if (has(withDashes(spec.name))) given[spec.name] = text(withDashes(spec.name));
  }
  try {
    return optionsFromText(given);
  } catch (const std::invalid_argument& error) {
    throw UsageError(error.what());
  }
}

std::vector<Flag> withDetectionFlags(std::vector<Flag> own,
                                     const std::vector<std::string>& without) {
  // The options of the common job follow the first output, and the others end the list.
  std::ptrdiff_t common = own.empty() ? 0 : 1;
  for (const OptionDescription& spec : describeOptions()) {
    if (std::count(without.begin(), without.end(), spec.name) != 0) continue;
    const bool is_common = spec.name == "faces" || spec.name.find("diameter") != std::string::npos;
    own.insert(is_common ? own.begin() + common++ : own.end(),
               {spec.name == "k" ? "k,k" : withDashes(spec.name), spec.placeholder, spec.help});
  }
  return own;
}

int execute(const std::string& program, const Command& command,
            const std::vector<std::string>& words) {
  // One write, so that the messages of several ranks do not run into each other.
  const auto fail = [&](int status, const std::string& message) {
    std::cerr << program + ": " + message + "\n";
    return status;
  };
  io::Writer::cleanUpOnSignals();
  std::string subject;
  const auto flushed = [&] {
    return std::cout.flush() ? 0 : fail(kFailure, "standard output: cannot be written");
  };
  try {
    run(command, words, subject);
    return flushed();
  } catch (const GateFailure& failure) {
    return flushed() != 0 ? kFailure : fail(failure.status, subject + failure.what());
  } catch (const UsageError& error) {
    return fail(kWrongUsage,
                error.what() + ("\nUsage: " + command.usage) + "\nTry '" + program + " --help'.");
  } catch (const io::FileError& error) {
    return fail(kFailure, error.what());
  } catch (const std::bad_alloc&) {
    return fail(kFailure, subject + "there is not enough memory");
  } catch (const std::exception& error) {
    return fail(kFailure, subject + error.what());
  }
}

}  // namespace pcl::lodd::app
