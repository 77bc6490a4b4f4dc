<?xml version="1.0" encoding="UTF-8"?>
<!-- A real sitemap has absolute URLs. These are relative so that the demo works at any address. -->
<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
  <url><loc>home.html</loc></url>
  <url><loc>visit.html</loc></url>
  <url><loc>events.html</loc></url>
</urlset>
