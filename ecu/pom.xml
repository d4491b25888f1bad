<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.zloop</groupId>
    <artifactId>zloop</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>zloop-ecu</artifactId>
  <description>One chip: parts, firmware images and the Java API</description>

  <dependencies>
    <dependency>
      <groupId>dev.zloop</groupId>
      <artifactId>zloop-cpu</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.zloop</groupId>
      <artifactId>zloop-peripherals</artifactId>
    </dependency>
    <dependency>
      <groupId>net.fornwall</groupId>
      <artifactId>jelf</artifactId>
    </dependency>
    <dependency>
      <groupId>org.snakeyaml</groupId>
      <artifactId>snakeyaml-engine</artifactId>
    </dependency>
  </dependencies>
</project>
