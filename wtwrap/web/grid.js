// A table of text cells. It keeps what is being typed, and takes new rows from the server only when `stamp` changes.
const LONGEST_PASTE = 400000; // characters, which one websocket message can hold
const FIRST_ROWS = 20; // more are drawn as the table is scrolled

export default {
  template: `
    <div class="wt-grid" role="group" :aria-label="label" @scroll="extend">
      <table>
        <thead><tr>
          <th></th>
          <th v-for="column in columns" scope="col" :title="column.help" :class="{ 'wt-words': column.words }">
            {{ column.label }} <small>{{ column.unit }}</small>
          </th>
          <th></th>
        </tr></thead>
        <tbody><tr v-for="(row, r) in cells.slice(0, drawn)">
          <th scope="row">{{ r + 1 }}</th>
          <td v-for="(text, c) in row" :class="{ 'wt-changed': marked.has(r + ',' + c), 'wt-invalid': fault(r, c) }">
            <input v-model="row[c]" :data-cell="r + ',' + c" :class="{ 'wt-words': columns[c].words }" autocomplete="off"
              :aria-label="columns[c].label + ', row ' + (r + 1)" :aria-invalid="!!fault(r, c)" :title="fault(r, c)"
              :tabindex="r == Math.min(at[0], cells.length - 1) && c == at[1] ? 0 : -1" :placeholder="columns[c].default"
              @focus="at = [r, c]" @input="wait(r, c)" @blur="flush" @paste="paste($event, r, c)" @keydown="key($event, r, c)">
          </td>
          <td class="wt-row-tools">
            <button tabindex="-1" title="Repeat this row (Alt+Enter)" @click="$emit('repeat', r)">+</button>
            <button tabindex="-1" title="Remove this row (Alt+Delete)" @click="$emit('drop', r)">×</button>
          </td>
        </tr></tbody>
      </table>
    </div>`,
  props: { label: String, columns: Array, rows: Array, stamp: Number, changed: Array, faults: Object },
  emits: ["edit", "block", "repeat", "drop"],
  data: () => ({ cells: [], drawn: FIRST_ROWS, at: [0, 0], pending: null, timer: null }),
  computed: {
    marked() {
      return new Set(this.changed);
    },
  },
  watch: {
    stamp: {
      immediate: true,
      handler() {
        this.pending = null;
        this.cells = this.rows.map((row) => [...row]);
      },
    },
  },
  methods: {
    extend({ target }) {
      if (target.scrollHeight - target.scrollTop < 2 * target.clientHeight) this.drawn += 10 * FIRST_ROWS;
    },
    fault(r, c) {
      return this.faults[`${r},${c}`] || this.faults[r];
    },
    wait(r, c) {
      this.pending = [r, c];
      clearTimeout(this.timer);
      this.timer = setTimeout(this.flush, 250);
    },
    flush() {
      if (!this.pending) return;
      const [r, c] = this.pending;
      this.pending = null;
      this.$emit("edit", [r, c, this.cells[r][c]]);
    },
    paste(event, r, c) {
      const text = event.clipboardData.getData("text/plain");
      if (!/[\t\n;]/.test(text.trim())) return;
      event.preventDefault();
      this.flush();
      this.$emit("block", [r, c, text.length > LONGEST_PASTE ? null : text]);
    },
    key(event, r, c) {
      const { selectionStart: start, selectionEnd: end, value } = event.target;
      if (event.altKey && ["Enter", "Delete"].includes(event.key)) {
        event.preventDefault();
        this.flush();
        return this.$emit(event.key == "Enter" ? "repeat" : "drop", r);
      }
      const step = {
        ArrowUp: [-1, 0],
        ArrowDown: [1, 0],
        Enter: [1, 0],
        ArrowLeft: start == 0 && [0, -1],
        ArrowRight: end == value.length && [0, 1],
      }[event.key];
      const next = step && !event.shiftKey && this.$el.querySelector(`[data-cell="${r + step[0]},${c + step[1]}"]`);
      if (!next) return;
      event.preventDefault();
      next.focus();
      next.select();
    },
  },
};
