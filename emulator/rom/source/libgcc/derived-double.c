typedef double Real;
#define MULTIPLY __muldc3
#define DIVIDE __divdc3
#define POWER __powidf2
#include "derived.h"
