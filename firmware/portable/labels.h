// Checks of the labels at compile time. They recurse because C++11 has no constexpr loops.
#pragma once

constexpr unsigned labelCount(const char* labels) {
  return *labels == '\0' ? 1 : (*labels == ',') + labelCount(labels + 1);
}

constexpr bool isPrintableAscii(const char* text) {
  return *text == '\0' || (*text >= ' ' && *text <= '~' && isPrintableAscii(text + 1));
}
