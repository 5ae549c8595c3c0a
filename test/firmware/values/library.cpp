// The host's libstdc++ describes its types. The objects are spelled out, because no constructor will run.
#include <string>
#include <vector>

using numbers_t = std::vector<short>;
using text_t = std::string;

const short items[] = {10, 20, 30, 40};
const void *raw_numbers[] = {items, items + 3, items + 4};
const void *raw_text[] = {"hello there", (void *)5, 0, 0};

numbers_t *numbers = (numbers_t *)raw_numbers;
text_t *text = (text_t *)raw_text;

int use() { return numbers->size() + text->size(); }
