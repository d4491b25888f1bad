<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.zloop</groupId>
    <artifactId>zloop</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>zloop-dist</artifactId>
  <packaging>pom</packaging>
  <description>The archive that users unpack</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <license-plugin.version>2.4.0</license-plugin.version>
    <artifacts>${project.build.directory}/artifacts</artifacts>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.zloop</groupId>
      <artifactId>zloop-cli</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>license-maven-plugin</artifactId>
        <version>${license-plugin.version}</version>
        <executions>
          <execution>
            <phase>prepare-package</phase>
            <goals>
              <goal>add-third-party</goal>
            </goals>
            <configuration>
              <acceptPomPackaging>true</acceptPomPackaging>
              <excludedGroups>dev\.zloop</excludedGroups>
              <excludedScopes>test,provided</excludedScopes>
              <failOnMissing>true</failOnMissing>
              <force>true</force>
              <fileTemplate>${project.basedir}/third-party.ftl</fileTemplate>
              <outputDirectory>${project.build.directory}</outputDirectory>
              <!-- Licences.java knows the first name of each line. -->
              <licenseMerges>
                <licenseMerge>Apache-2.0|Apache 2.0|Apache License, Version 2.0|The Apache License, Version 2.0|The Apache Software License, Version 2.0|The Apache Software License, version 2.0</licenseMerge>
                <licenseMerge>BSD-2-Clause|Simplified BSD License</licenseMerge>
                <licenseMerge>EPL-2.0|Eclipse Public License, Version 2.0</licenseMerge>
                <licenseMerge>LGPL-3.0|GNU LGPL 3</licenseMerge>
                <licenseMerge>MIT|MIT license|The MIT License</licenseMerge>
              </licenseMerges>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- What the licence texts are taken from. All of it comes from the Maven repository. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <configuration>
          <outputDirectory>${artifacts}</outputDirectory>
          <silent>true</silent>
        </configuration>
        <executions>
          <execution>
            <id>libraries</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <excludeGroupIds>dev.zloop</excludeGroupIds>
              <copyPom>true</copyPom>
            </configuration>
          </execution>
          <execution>
            <id>sources</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <!-- These have their copyright line or their terms only at the top of their source files. -->
              <includeGroupIds>org.ow2.asm,org.scijava,io.github.java-native</includeGroupIds>
              <classifier>sources</classifier>
            </configuration>
          </execution>
          <execution>
            <id>standard-texts</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>copy</goal>
            </goals>
            <configuration>
              <artifactItems>
                <artifactItem>
                  <groupId>org.codehaus.mojo</groupId>
                  <artifactId>license-maven-plugin</artifactId>
                  <version>${license-plugin.version}</version>
                  <destFileName>standard-texts.jar</destFileName>
                </artifactItem>
              </artifactItems>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.6.2</version>
        <executions>
          <execution>
            <id>licences</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <executable>${java.home}/bin/java</executable>
              <arguments>
                <argument>src/build/Licences.java</argument>
                <argument>${project.build.directory}/THIRD-PARTY.txt</argument>
                <argument>${artifacts}</argument>
                <argument>${project.build.directory}/licenses</argument>
                <!-- Under the MIT licence, with no copyright line in anything that it publishes. -->
                <argument>jelf</argument>
              </arguments>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <version>3.7.1</version>
        <executions>
          <execution>
            <id>extension</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>single</goal>
            </goals>
            <configuration>
              <descriptors>
                <descriptor>extension.xml</descriptor>
              </descriptors>
              <outputDirectory>${project.build.directory}/extension</outputDirectory>
              <finalName>zloop</finalName>
              <appendAssemblyId>false</appendAssemblyId>
              <attach>false</attach>
            </configuration>
          </execution>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>single</goal>
            </goals>
            <configuration>
              <descriptors>
                <descriptor>archive.xml</descriptor>
              </descriptors>
              <finalName>zloop-${project.version}</finalName>
              <appendAssemblyId>false</appendAssemblyId>
              <attach>false</attach>
              <tarLongFileMode>posix</tarLongFileMode>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
