#include <pcl/lodd/cluster.h>
#include <pcl/lodd/io/table.h>

#include "cli/commands.h"
#include "common/files.h"
#include "common/text.h"

namespace pcl::lodd::app {
namespace {

void runSplitCommand(const Arguments& arguments) {
  const Options options = arguments.options();
  const double share = arguments.number("train-share", 0.9, 0, 1);
  if (share == 0 || share == 1) throw UsageError("--train-share must be between 0 and 1");
  const std::vector<io::Output> outputs = outputsOf(arguments);
  io::Writer writer(outputs, writeOptions(arguments));

  io::Cloud cloud =
      io::readTable(arguments.inputs[0], arguments.text("label-column"), readOptions(arguments))
          .cloud;
  const Split sets = split(cloud.points(), share, options);
  if (arguments.has("train")) writer.write(arguments.text("train"), cloud.select(sets.train));
  if (arguments.has("test")) writer.write(arguments.text("test"), cloud.select(sets.test));
  if (arguments.has("output")) {
    std::vector<std::int8_t> flags(cloud.size(), -1);
    for (const int row : sets.train) flags[row] = 1;
    for (const int row : sets.test) flags[row] = 0;
    cloud.setField({"lodd_train", io::Field::Type::i8, flags.data()});
    writer.write(arguments.text("output"), std::move(cloud));
  }
  writer.commit();
  consoleFor(outputs) << countOf(sets.train.size(), "training row") << ", "
                      << countOf(sets.test.size(), "test row") << "\n";
}

}  // namespace

Command splitCommand() {
  return {
      "pcl_lodd split TABLE [--train FILE] [--test FILE] [-o OUT] [options]",
      "Makes the rows with the lowest LoDD the training set. The test set is then the easy "
      "interior,\n"
      "so judge a model on rows that were held out at random beforehand." +
          inputHelp("TABLE"),
      withDetectionFlags(
          {{"train", "FILE", "write the training rows"},
           {"test", "FILE", "write the test rows"},
           {"output,o", "OUT", "write all rows with lodd_train: 1 training, 0 test, -1 incomplete"},
           {"train-share", "S", "share of training rows (default 0.9)"},
           {"label-column", "COLUMN",
            "a column that is no coordinate: by name, by number from 1, or last"},
           floatsFlag(),
           columnsFlag()},
          {"method", "ratio", "clusters", "min_diameter", "max_diameter", "sensitivity", "faces",
           "min_range", "max_range", "box"}),
      "  pcl_lodd split digits.csv --label-column last --train train.csv --test test.csv\n",
      runSplitCommand};
}

}  // namespace pcl::lodd::app
