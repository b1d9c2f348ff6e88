#include <canal/checker/detail/document.hpp>

#include <canal/checker/detail/limits.hpp>
#include <canal/checker/detail/work.hpp>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace canal::checker::detail {
namespace {

std::string printable(std::string_view text, std::size_t length) {
  std::string result(text.substr(0, length));
  for (char& c : result) c = c < ' ' || c > '~' ? '?' : c;
  return text.size() > length ? result + "..." : result;
}

std::array<int, 2> read_degree(const Node& owner) {
  const auto& degree = owner.at("degree").elements(2);
  return within("degree", [&] {
    return std::array<int, 2>{static_cast<int>(degree[0].integer(0, limits::degree)),
                              static_cast<int>(degree[1].integer(0, limits::degree))};
  });
}

Net read_net(const Node& node) {
  Net net;
  net.degree = read_degree(node);
  const Node &points = node.at("points"), &weights = node.at("weights"), &knots = node.at("knots");
  net.rows = points.elements().size();
  within("points", [&] {
    net.columns = net.rows == 0 ? 0 : points.elements()[0].elements().size();
    for (const Node& row : points.elements()) {
      for (const Node& point : row.elements(net.columns)) {
        for (const int axis : {0, 1, 2}) net.coordinates[axis].push_back(point.elements(3)[axis].number());
      }
    }
    for (auto& axis : net.coordinates) axis.shrink_to_fit();
  });
  within("weights", [&] {
    net.weights.reserve(net.rows * net.columns);
    for (const Node& row : weights.elements(net.rows)) {
      for (const Node& weight : row.elements(net.columns)) net.weights.push_back(weight.number());
    }
  });
  for (const int axis : {0, 1}) {
    const std::size_t count = axis == 0 ? net.rows : net.columns, order = net.degree[axis] + 1;
    if (count < order) throw MalformedError("there are too few points for the degree");
    within("knots", [&] {
      for (const Node& knot : knots.elements(2)[axis].elements(count + order)) {
        net.knots[axis].push_back(knot.number());
      }
    });
  }
  return net;
}

}  // namespace

std::string excerpt(std::string_view text) { return "'" + printable(text, 40) + "'"; }

void Node::expected(const std::string& what) const {
  throw MalformedError((key_.empty() ? "expected " : excerpt(key_) + " must be ") + what);
}

const Node* Node::find(std::string_view key) const {
  if (!is_object()) expected("an object");
  const auto found = std::ranges::find(children_, key, &Node::key_);
  return found == children_.end() ? nullptr : &*found;
}

const Node& Node::at(std::string_view key) const {
  if (const Node* found = find(key)) return *found;
  throw MalformedError("the key " + excerpt(key) + " is missing");
}

void Node::allow_only(std::initializer_list<std::string_view> keys) const {
  if (!is_object()) expected("an object");
  for (const Node& child : children_) {
    if (std::ranges::count(keys, child.key_) == 0)
      throw MalformedError("unexpected key " + excerpt(child.key_));
  }
}

const std::vector<Node>& Node::elements() const {
  if (type_ != Type::array) expected("a list");
  return children_;
}

const std::vector<Node>& Node::elements(std::size_t count) const {
  if (elements().size() != count) {
    expected("a list of " + std::to_string(count) + ", not of " + std::to_string(children_.size()));
  }
  return children_;
}

const std::string& Node::text() const {
  if (type_ != Type::string && type_ != Type::number) expected("a number or a string");
  return text_;
}

double Node::number() const {
  if (type_ == Type::number) return number_;
  double x = 0;
  const char* end = text_.data() + text_.size();
  const auto [stop, error] = std::from_chars(text_.data(), end, x);
  if (error != std::errc() || stop != end || !std::isfinite(x)) expected("a number, written as a decimal");
  return x;
}

long Node::integer(long least, long most) const {
  const double x = number();
  if (x != std::floor(x) || x < static_cast<double>(least) || x > static_cast<double>(most)) {
    expected("a whole number from " + std::to_string(least) + " to " + std::to_string(most));
  }
  return static_cast<long>(x);
}

/// Takes the parser's events and builds the tree. Each net is packed as soon as it ends.
class Reader {
 public:
  Document document;

  bool null() { return add({}); }
  bool boolean(bool /*value*/) { return add({}); }
  bool binary(nlohmann::json::binary_t& /*value*/) { return add({}); }
  bool number_integer(std::int64_t n) { return number_float(static_cast<double>(n), std::to_string(n)); }
  bool number_unsigned(std::uint64_t n) { return number_float(static_cast<double>(n), std::to_string(n)); }
  bool number_float(double x, const std::string& text) {
    Node node = make(Node::Type::number, text);
    node.number_ = x;
    return add(std::move(node));
  }
  bool string(std::string& text) { return add(make(Node::Type::string, text)); }
  bool key(std::string& text) {
    key_ = text;
    return true;
  }
  bool start_object(std::size_t /*size*/) { return open(Node::Type::object); }
  bool start_array(std::size_t /*size*/) { return open(Node::Type::array); }
  bool end_array() {
    Node node = std::move(open_.back());
    open_.pop_back();
    return add(std::move(node));
  }
  bool end_object() {
    auto& members = open_.back().children_;
    std::ranges::sort(members, {}, &Node::key_);
    const auto twice = std::ranges::adjacent_find(members, {}, &Node::key_);
    if (twice != members.end()) throw MalformedError("the key " + excerpt(twice->key_) + " is given twice");
    return end_array();
  }
  static bool parse_error(std::size_t /*offset*/, const std::string& /*token*/, const std::exception& error) {
    const std::string_view message = error.what();  // "[identifier] text"
    throw MalformedError("not valid JSON: " + printable(message.substr(message.find(' ') + 1), 200));
  }

 private:
  Node make(Node::Type type, const std::string& text) {
    Node node;
    node.type_ = type;
    node.text_ = text;
    node.key_.swap(key_);
    return node;
  }

  bool open(Node::Type type) {
    require_at_most(std::ssize(open_) + 1, limits::nesting, "the nesting");
    check_time();
    open_.push_back(make(type, ""));
    return true;
  }

  bool add(Node node) {
    if (!key_.empty()) node.key_.swap(key_);
    if (open_.empty()) {
      document.root = std::move(node);
    } else if (open_.size() == 2 && open_[1].key_ == "nurbs") {
      add_net(std::move(node));
    } else {
      open_.back().children_.push_back(std::move(node));
    }
    return true;
  }

  void add_net(Node node) {
    Net net = within(indexed("nurbs", document.nets.size()), [&] { return read_net(node); });
    std::erase_if(node.children_, [](const Node& child) {
      return child.key_ == "points" || child.key_ == "weights" || child.key_ == "knots" ||
             child.key_ == "degree";
    });
    node.children_.shrink_to_fit();
    net.rest = std::move(node);
    document.nets.push_back(std::move(net));
  }

  std::vector<Node> open_;
  std::string key_;  // of the next value
};

Document read_document(std::istream& in) {
  Reader reader;
  nlohmann::json::sax_parse(in, &reader, nlohmann::json::input_format_t::json, /*strict=*/true,
                            /*ignore_comments=*/true);
  Document document = std::move(reader.document);
  const Node& root = document.root;
  const Node* format = root.is_object() ? root.find("format") : nullptr;
  if (!format) throw MalformedError("not a result file: it has no key 'format'");
  if (format->text() != "canal-result/1") {
    throw MalformedError("the format is " + excerpt(format->text()) + ", not 'canal-result/1'");
  }
  root.at("nurbs").elements();
  document.degree = read_degree(root);
  const Node* kind = root.find("kind");
  for (std::size_t i = 0; i < document.nets.size() && kind && kind->text() != "patchwork"; ++i) {
    within(indexed("nurbs", i),
           [&] { require_at_most(document.nets[i].degree[1], limits::arc_degree, "the degree in u"); });
  }
  document.error_bound = root.at("error_bound").number();
  if (document.error_bound < 0) throw MalformedError("'error_bound' must not be negative");
  return document;
}

}  // namespace canal::checker::detail
