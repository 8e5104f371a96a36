addEventListener("DOMContentLoaded", () => {
  for (const draw of [drawSweep, drawCommunities, drawNodes, drawLinks, drawSpread, drawFacets, drawFields, drawCliques, drawReach, drawQuantiles]) draw();
});
