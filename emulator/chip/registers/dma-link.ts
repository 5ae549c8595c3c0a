// The fields that start and stop a descriptor list, which every block with DMA has at the same bits.
import { rw, selfClearing } from '../declare';

export const OUT_LINK_CONTROL = {
  OUTLINK_ADDR: rw([19, 0], "Low bits of the first descriptor's address"),
  OUTLINK_STOP: selfClearing(28, 'Stops'),
  OUTLINK_START: selfClearing(29, 'Starts at OUTLINK_ADDR'),
  OUTLINK_RESTART: selfClearing(30, 'Goes on with descriptors that were appended'),
};

export const IN_LINK_CONTROL = {
  INLINK_ADDR: rw([19, 0], "Low bits of the first descriptor's address"),
  INLINK_STOP: selfClearing(28, 'Stops'),
  INLINK_START: selfClearing(29, 'Starts at INLINK_ADDR'),
  INLINK_RESTART: selfClearing(30, 'Goes on with descriptors that were appended'),
};
