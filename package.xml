<?xml version="1.0"?>
<package format="3">
  <name>pcl_lodd</name>
  <version>1.0.0</version>
</package>
