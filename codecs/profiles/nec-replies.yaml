# How NEC's displays answer each command of type A, from the "External Control" manuals and the
# maker's SDK. Every profile with "wire: nec" has these, and may add its own.
id: nec-replies
abstract: true
wire: nec

replies:
  A 01D6: {starts: 02rrD6}
  A 0C: {starts: rr0C, repeats: 0}
  A B1: {starts: A1}
  A C203D6: {starts: rrC203D6, repeats: 2}
  A C210: {starts: C310, repeats: 2}
  A C211: {starts: C311}
  A C212: {starts: C312rr, repeats: 7}
  A C216: {starts: C316}
  A C217: {starts: C317}
  A C22A02: {starts: C32Arr0204}
  A C22A45: {starts: C32Arr4504}
  A CA0200: {starts: CB02rr00, coding: ascii}
