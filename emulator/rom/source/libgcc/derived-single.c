typedef float Real;
#define MULTIPLY __mulsc3
#define DIVIDE __divsc3
#define POWER __powisf2
#include "derived.h"
