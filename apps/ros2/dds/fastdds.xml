<?xml version="1.0" encoding="UTF-8"?>
<!-- Asks for buffers that hold a few clouds. The kernel grants up to net.core.rmem_max and wmem_max. -->
<profiles xmlns="http://www.eprosima.com/XMLSchemas/fastRTPS_Profiles">
  <participant profile_name="pcl_lodd" is_default_profile="true">
    <rtps>
      <sendSocketBufferSize>33554432</sendSocketBufferSize>
      <listenSocketBufferSize>33554432</listenSocketBufferSize>
    </rtps>
  </participant>
</profiles>
