<?xml version="1.0" encoding="UTF-8"?>
<!-- Asks for a receive buffer that holds a few clouds. The kernel grants up to net.core.rmem_max. -->
<CycloneDDS xmlns="https://cdds.io/config">
  <Domain Id="any">
    <Internal>
      <SocketReceiveBufferSize max="32MiB"/>
    </Internal>
  </Domain>
</CycloneDDS>
