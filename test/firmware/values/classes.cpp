// C++ values. Nothing here needs a run-time library or a constructor that runs before main.
namespace shapes {
enum class Colour : unsigned char { Red, Green = 200 };

struct Named {
  const char *name;
};

class Shape {
 public:
  constexpr Shape(int id) : id(id) {}
  virtual int area() const { return 0; }
  static int made;
  static const int LIMIT = 12;

 protected:
  int id;
};

class Square : public Named, public Shape {
 public:
  constexpr Square(int side) : Named{"square"}, Shape(7), side(side) {}
  int area() const override;
  int side;
  Colour colour = Colour::Green;
};

int Shape::made = 3;
int scale = 10;

int Square::area() const {
  return side * side * scale + LIMIT + made + id; // in area
}
}  // namespace shapes

int scale = 1;

struct Root { int root = 5; };
struct Left : virtual Root { int left = 6; };
struct Right : virtual Root { int right = 7; };
struct Diamond : Left, Right { int own = 8; };

template <typename T, int N> struct Buffer { T items[N]; };

namespace {
Buffer<short, 2> buffer = {{-1, 2}};
}

shapes::Square square(4);
volatile int sink;

int measure(const shapes::Shape &shape, int &total) {
  total += shape.area(); // in measure
  return total;
}

int measure(int plain) { return plain + buffer.items[sink & 1]; }

extern "C" int main() {
  int total = 100;
  Diamond diamond;
  Right *right = &diamond;
  shapes::Shape *shape = &square;
  measure(*shape, total); // in main
  for (;;) sink = measure(right->root) + scale;
}
