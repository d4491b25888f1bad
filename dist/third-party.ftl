Third-party libraries in zloop

Each is in the lib folder as its own unchanged jar, and may be replaced there by another build of
the same library. The licences are those that each library's POM declares. The sources are
published beside the jars, under the Maven coordinates given here.

The licenses folder has each library's licence text and notices, taken from its jar, its sources or
its POM. Where those only name a standard licence, it has that licence's text.

The extension for VS Code holds no library. The Javadoc jars hold jQuery, whose licence is in their
own legal folder.
<#list dependencyMap as entry>
<#assign library = entry.getKey()/>

${library.groupId}:${library.artifactId}:${library.version}
<#if library.url??>
  ${library.url}
</#if>
<#if library.groupId?starts_with("org.webjars")>
  The pages that zloop writes hold a copy of it.
</#if>
<#list entry.getValue() as licence>
  Licence: ${licence}
</#list>
  Text: licenses/${library.artifactId}-${library.version}
</#list>
