// Stands before PCL's configuration, which would override a -DPCL_INDEX_SIZE. Like that file, it
// has no include guard.
#include_next <pcl/pcl_config.h>
#undef PCL_INDEX_SIZE
#define PCL_INDEX_SIZE 64
