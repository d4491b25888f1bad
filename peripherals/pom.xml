<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.zloop</groupId>
    <artifactId>zloop</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>zloop-peripherals</artifactId>
  <description>Models of the on-chip modules</description>

  <dependencies>
    <dependency>
      <groupId>dev.zloop</groupId>
      <artifactId>zloop-bus</artifactId>
    </dependency>
  </dependencies>
</project>
