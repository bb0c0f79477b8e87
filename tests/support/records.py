"""Takes an ISO 8211 file apart and puts it together again, so that tests can damage it."""
import dataclasses

UNIT_END, FIELD_END = b"\x1f", b"\x1e"
LEADER_SIZE = 24


@dataclasses.dataclass
class Record:
    """The members after `fields` make the leader and the directory lie."""
    leader: bytes
    fields: list  # of [tag, content with its terminator]
    length_error: int = 0
    field_errors: dict = dataclasses.field(default_factory=dict)  # of lengths, by tag
    number_format: str = "05"
    gap: bytes = b""  # after the directory

    def __contains__(self, tag):
        return any(name == tag for name, _ in self.fields)

    def __getitem__(self, tag):
        return next(content for name, content in self.fields if name == tag)

    def __setitem__(self, tag, content):
        next(field for field in self.fields if field[0] == tag)[1] = content

    def patch(self, tag, offset, content):
        self[tag] = self[tag][:offset] + content + self[tag][offset + len(content):]

    def __bytes__(self):
        directory, area = "", b""
        for tag, content in self.fields:
            length = len(content) + self.field_errors.get(tag, 0)
            directory += f"{tag}{length:{self.number_format}}{len(area):{self.number_format}}"
            area += content
        head = directory.encode() + FIELD_END + self.gap
        start = LEADER_SIZE + len(head)
        return b"%05d%s%05d%s5504%s%s" % (start + len(area) + self.length_error, self.leader[5:12],
                                          start, self.leader[17:20], head, area)


def split(data):
    """The records of a sound file, the descriptive one first."""
    records = []
    while data:
        start, lengths, positions = int(data[12:17]), int(data[20:21]), int(data[21:22])
        size = 4 + lengths + positions
        entries = [data[at:at + size] for at in range(LEADER_SIZE, start - 1, size)]
        records.append(Record(data[:LEADER_SIZE], [
            [entry[:4].decode(), data[start + int(entry[-positions:]):][:int(entry[4:-positions])]]
            for entry in entries]))
        data = data[int(data[:5]):]
    return records


def join(records):
    return b"".join(map(bytes, records))
