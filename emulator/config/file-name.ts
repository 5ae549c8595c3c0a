// Apart from the schema, so that looking for the file does not cost the time to load that.
export const CONFIG_FILE_NAME = 'esp32s2.json';
