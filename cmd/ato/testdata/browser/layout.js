// Measures a report as the browser has laid it out. The type layout in browser_test.go describes the fields.
(() => {
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const box = (element) => element.getBoundingClientRect();
  const figures = all("figure svg").filter((svg) => svg.checkVisibility());

  // Many machines have none of the charts' fonts, and fall back on a wider one. A monospaced one is wider still.
  for (const svg of figures) svg.style.fontFamily = "monospace";

  // The box of a text is a little larger than its letters.
  const slack = 2;
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > slack &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2 * slack;
  const within = (a, b) =>
    a.left > b.left - slack && a.right < b.right + slack && a.top > b.top - slack && a.bottom < b.bottom + slack;

  const barColour = "rgb(0, 114, 178)";
  const cutTexts = [], overlappingTexts = [], sizes = [];
  for (const svg of figures) {
    const texts = all("text", svg);
    const bars = all("path", svg).filter((path) => getComputedStyle(path).fill === barColour).map(box);
    texts.forEach((text, k) => {
      const scale = text.getScreenCTM();
      sizes.push(parseFloat(getComputedStyle(text).fontSize) * Math.hypot(scale.a, scale.b));
      if (!within(box(text), box(svg))) cutTexts.push(text.textContent);
      const others = [...texts.slice(0, k).map(box), ...bars];
      if (others.some((other) => overlap(box(text), other))) overlappingTexts.push(text.textContent);
    });
  }

  for (const svg of figures) svg.style.fontFamily = "";

  const filledShare = (row) => {
    const drawn = figures.filter((svg) => row.contains(svg)).map(box);
    return (Math.max(...drawn.map((b) => b.right)) - Math.min(...drawn.map((b) => b.left))) / box(row).width;
  };

  return {
    pageWidth: document.documentElement.scrollWidth,
    cardsEnd: Math.max(0, ...all(".cards").map((cards) => box(cards).bottom)),
    rowsInView: all(".overview tbody tr").filter((row) => box(row).bottom <= innerHeight).length,
    figures: figures.length,
    smallestText: Math.min(100, ...sizes),
    leastFilledRow: Math.min(1, ...all(".figures").map(filledShare)),
    cutTexts,
    overlappingTexts,
    hiddenRows: all("tr").filter((row) => !row.checkVisibility()).length,
    cutTables: all("table").filter((table) => box(table).right > innerWidth + slack).length,
    injected: all("#injected").length,
  };
})();
